import { basename, resolve } from "@std/path";
import { statIfExists } from "../../base/mod.ts";
import type { MacroContext } from "../../macro/mod.ts";

const FOLDERS = ["_topdir", "_builddir", "_sourcedir", "_rpmdir", "_srcrpmdir"];

/** Whether a macro still has the built-in definition that imitates a stock rpm. */
export function isStock(macros: MacroContext, name: string): boolean {
  return macros.lookup(name)?.origin?.file.startsWith("<stock>") ?? false;
}

/** A layer for building on this machine, whichever system the macros describe. */
export async function buildMacros(given: MacroContext, buildRoot?: string): Promise<MacroContext> {
  const macros = given.layer();
  macros.policy.exec = true;
  await macros.loadLua();
  for (const name of macros.names()) {
    const { body } = macros.lookup(name)!;
    const isProgram = name.startsWith("__") && /^\/usr\/bin\/[\w+-]+$/.test(body);
    if (isProgram && isStock(macros, name) && !statIfExists(body)) macros.set(name, basename(body));
  }
  for (const name of FOLDERS) {
    // Scripts change folder, so a relative path would not hold. One may name %{name}, still unset.
    const folder = macros.expand(`%{?${name}}`);
    if (/^[^/%]/.test(folder)) macros.set(name, resolve(folder));
  }
  macros.set("__rpmuncompress", '"$RPMKIT_TOOLS"/uncompress');
  if (isStock(macros, "find_lang")) {
    macros.set("find_lang", '"$RPMKIT_TOOLS"/find_lang "%{buildroot}"');
  }
  if (isStock(macros, "_rpmformat")) macros.set("_rpmformat", "4");
  if (macros.isDefined("fedora") && !macros.isDefined("_auto_set_build_flags")) {
    macros.set("_auto_set_build_flags", "1");
  }
  if (buildRoot !== undefined) {
    macros.set("__buildroot", buildRoot.trim() && resolve(buildRoot).replaceAll("%", "%%"));
  }
  return macros;
}
