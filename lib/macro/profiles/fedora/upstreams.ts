import type { MacroContext } from "../../macro_context.ts";
import { type Call, defineFunction } from "../define_function.ts";

/** Defines macros that take no arguments. */
function defineAll(context: MacroContext, macros: Record<string, (call: Call) => string>): void {
  for (const [name, run] of Object.entries(macros)) defineFunction(context, name, undefined, run);
}

/** R add-ons. `%R_rpm_version` remembers upstream's spelling, for the archive's name. */
export function defineR(context: MacroContext): void {
  defineFunction(context, "R_rpm_version", "", (call) => {
    const version = call.argument(0) ?? "";
    call.expand(`%global __R_upstream_version ${version}`);
    return version.replaceAll("-", ".");
  });
  const project = (call: Call): string => call.known(call.expand("%name")).replace(/^R-/, "");
  defineAll(context, {
    cran_url: (call) => `https://cran.r-project.org/package=${project(call)}`,
    cran_source(call) {
      const version = call.value("__R_upstream_version") || call.expand("%version");
      return `${call.value("cran_url")}&version=${version}#/${project(call)}_${version}.tar.gz`;
    },
  });
}

/** GNOME names a folder after a version's first parts, and spells `48~rc` as `48.rc`. */
export function defineGnome(context: MacroContext): void {
  const parts = (count?: number) => (call: Call): string =>
    call.known(call.expand("%version")).split(/[.~]/, count).join(".");
  defineAll(context, {
    gnome_major_version: parts(1),
    gnome_major_minor_version: parts(2),
    gnome_tarball_version: parts(),
  });
}
