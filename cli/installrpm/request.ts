import type { TransactionRequest } from "../../lib/install/mod.ts";
import {
  loadRpmrc,
  type MacroContext,
  type MacroSettings,
  resolvePlatform,
} from "../../lib/macro/mod.ts";
import type { Arguments } from "../framework/mod.ts";
import { pathOptions } from "./options.ts";

/** How the options and the macros say that a transaction should go. */
export function requestSettings(
  args: Arguments,
  macros: MacroContext,
  settings: MacroSettings,
): Omit<TransactionRequest, "operation" | "incoming" | "erase" | "root" | "warn" | "scripts"> {
  const macro = (name: string): string => macros.expand(`%{?${name}}`);
  const list = (name: string): string[] | undefined => macro(name).match(/[^:]+/g) ?? undefined;
  const number = (text = ""): number | undefined => /^\d+$/.test(text) ? Number(text) : undefined;
  const forced = (name: string): boolean => args.has(name) || args.has("force");
  const { prefix, moves, excluded } = pathOptions(args);
  const rpmrc = loadRpmrc(settings);
  const { cpu, os } = resolvePlatform(rpmrc, settings.target);
  const color = number(macro("_transaction_color")) ?? 3;
  const languages = list("_install_langs");
  return {
    platform: { rpmrc, arch: cpu, os: os === "linux" ? "Linux" : os, color },
    planFlags: {
      nodeps: args.has("nodeps"),
      noorder: args.has("noorder"),
      oldpackage: forced("oldpackage"),
      replacepkgs: forced("replacepkgs"),
      allmatches: args.has("allmatches"),
      ignorearch: args.has("ignorearch"),
      ignoreos: args.has("ignoreos"),
    },
    treeFlags: {
      excludeDocs: args.has("excludedocs") ||
        !args.has("includedocs") && !!number(macro("_excludedocs")),
      excludePaths: excluded,
      allFiles: args.has("allfiles"),
      replaceFiles: forced("replacefiles"),
      justDb: args.has("justdb"),
      ignoreSize: args.has("ignoresize"),
      noFileDigest: args.has("nofiledigest"),
      netSharedPaths: list("_netsharedpath"),
      languages: languages?.includes("all") ? undefined : languages,
      color,
      preferredColor: number(macro("_prefer_color")),
    },
    relocation: { prefix, relocations: moves, badReloc: args.has("badreloc") },
    time: number(settings.env?.SOURCE_DATE_EPOCH) ?? Math.floor(Date.now() / 1000),
  };
}
