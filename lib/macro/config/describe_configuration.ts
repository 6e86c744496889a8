import type { MacroContext } from "../macro_context.ts";
import { resolveDistro } from "./distro.ts";
import { type DefinitionReport, reportDefinitions, signatureOf } from "./explain_macro.ts";
import { loadRpmrc } from "./load_rpmrc.ts";
import { macroPath } from "./macro_path.ts";
import type { MacroSettings } from "./macro_settings.ts";
import { resolvePlatform } from "./platform.ts";

/** An architecture and a system, and those that are compatible with them. */
export interface MachineReport {
  arch: string;
  os: string;
  compatibleArchs: string[];
  compatibleOses: string[];
}

/** What `--showrc` tells. */
export interface Configuration {
  distro: string;
  build: MachineReport;
  install: MachineReport;
  archcolor?: string;
  optflags?: string;
  macroPath: string[];
  macros: DefinitionReport[];
}

/** Describes the macros that were loaded with these settings. */
export function describeConfiguration(
  macros: MacroContext,
  settings: MacroSettings,
): Configuration {
  const rc = loadRpmrc(settings);
  const { cpu, hostOs, buildOs } = resolvePlatform(rc, settings.target);
  const arch = rc.canonical("arch", cpu).name;
  const buildArch = rc.get("buildarchtranslate", arch) ?? arch;
  return {
    distro: resolveDistro(settings),
    build: {
      arch: buildArch,
      os: buildOs,
      compatibleArchs: rc.compatible("buildarch", arch),
      compatibleOses: rc.compatible("buildos", hostOs),
    },
    install: {
      arch,
      os: hostOs,
      compatibleArchs: rc.compatible("arch", arch),
      compatibleOses: rc.compatible("os", hostOs),
    },
    archcolor: rc.get("archcolor", arch),
    optflags: rc.get("optflags", arch),
    macroPath: macroPath(settings),
    macros: macros.names().map((name) => reportDefinitions(macros, name)[0]),
  };
}

/** A configuration in the layout of `rpm --showrc`, which scripts search. */
export function formatConfiguration(configuration: Configuration): string {
  const { build, install, macros } = configuration;
  const row = (label: string, value = "(not set)") => `${label.padEnd(22)}: ${value}`;
  return [
    "ARCHITECTURE AND OS:",
    row("build arch", build.arch),
    row("compatible build archs", build.compatibleArchs.join(" ")),
    row("build os", build.os),
    row("compatible build os's", build.compatibleOses.join(" ")),
    row("install arch", install.arch),
    row("install os", install.os),
    row("compatible archs", install.compatibleArchs.join(" ")),
    row("compatible os's", install.compatibleOses.join(" ")),
    "",
    "RPMRC VALUES:",
    row("archcolor", configuration.archcolor),
    row("optflags", configuration.optflags),
    "",
    `Distribution: ${configuration.distro}`,
    `Macro path: ${configuration.macroPath.join(":")}`,
    "",
    "=".repeat(24),
    ...macros.map((macro) =>
      `${macro.file === "<command line>" ? " -7" : "-13"}: ${signatureOf(macro)}\t${macro.body}`
    ),
    `${"=".repeat(24)} active ${macros.length} empty 0\n`,
  ].join("\n");
}
