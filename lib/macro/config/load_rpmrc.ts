import { type Place, readText, RpmkitError } from "../../base/mod.ts";
import { architectures } from "./architectures.ts";
import { resolveDistro } from "./distro.ts";
import { environmentOf, type MacroSettings } from "./macro_settings.ts";
import { Rpmrc } from "./rpmrc.ts";
import { configDir, exists, splitPath, userFile, vendorFile } from "./search_path.ts";

/** How deep `include:` lines may nest. */
export const MAX_RPMRC_DEPTH = 16;

/** The built-in tables. */
export function stockRpmrc(): Rpmrc {
  const rc = new Rpmrc();
  const all = architectures();
  for (const [cpu, { base, isa, number, runs, flags, builds }] of all) {
    const kin = runs.split(" ").filter((other) => all.get(other)?.base === base);
    rc.set("arch_canon", cpu, `${cpu} ${number}`);
    rc.set("arch_compat", cpu, runs);
    rc.set("buildarch_compat", cpu, cpu === base || kin.length === 0 ? "noarch" : kin[0]);
    rc.set("archcolor", cpu, isa.endsWith("64") ? "2" : "1");
    rc.set("optflags", cpu, `-O2 -g ${flags ?? ""}`.trim());
    if (builds) rc.set("buildarchtranslate", cpu, builds);
  }
  rc.set("archcolor", "noarch", "0");
  rc.set("os_canon", "Linux", "Linux 1");
  return rc;
}

function defaultPath(settings: MacroSettings): string[] {
  const env = environmentOf(settings);
  const user = userFile(env, "rpmrc", ".rpmrc");
  if (resolveDistro(settings) !== "host") return user;
  return [`${configDir(env)}/rpmrc`, ...vendorFile(env, "rpmrc"), "/etc/rpmrc", ...user];
}

/** The built-in tables, then the rpmrc files that the settings call for. */
export function loadRpmrc(settings: MacroSettings = {}): Rpmrc {
  const rc = stockRpmrc();
  function read(file: string, depth: number, place?: Place): void {
    if (depth > MAX_RPMRC_DEPTH) {
      throw new RpmkitError(`Includes nest over ${MAX_RPMRC_DEPTH} deep. Remove the loop`, {
        place,
      });
    }
    rc.read(readText(file), file, (path, from) => read(path, depth + 1, from));
  }
  const files = settings.rcfile === undefined
    ? defaultPath(settings).filter(exists)
    : splitPath(settings.rcfile, environmentOf(settings))
      .filter((file, index) => index === 0 || exists(file));
  for (const file of files) read(file, 0);
  return rc;
}
