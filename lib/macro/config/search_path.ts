import { globToRegExp } from "../../base/mod.ts";

/** Where rpm keeps its configuration, unless `RPM_CONFIGDIR` says otherwise. */
export const SYSTEM_CONFIG_DIR = "/usr/lib/rpm";

/** The folders, under rpm's own, in which distributions keep their settings. */
const VENDORS = ["redhat", "suse", "mageia", "openmandriva", "openEuler", "azl", "mariner"];

type Env = Record<string, string>;

/** Whether a path can be seen. An optional file behind a closed folder counts as missing. */
export function exists(path: string): boolean {
  try {
    Deno.statSync(path);
    return true;
  } catch {
    return false;
  }
}

export function configDir(env: Env): string {
  return env.RPM_CONFIGDIR || SYSTEM_CONFIG_DIR;
}

/** `FOLDER/VENDOR/NAME` for the vendor that is installed, as a list of one or none. */
export function vendorFile(env: Env, name: string): string[] {
  const folder = VENDORS.map((vendor) => `${configDir(env)}/${vendor}`).find(exists);
  return folder ? [`${folder}/${name}`] : [];
}

/** The user's file: in `~/.config/rpm`, or the older dot file where that folder is missing. */
export function userFile(env: Env, name: string, older: string): string[] {
  const base = env.XDG_CONFIG_HOME || env.HOME && `${env.HOME}/.config`;
  if (!base) return [];
  const old = `${env.HOME}/${older}`;
  return [env.HOME && !exists(`${base}/rpm`) && exists(old) ? old : `${base}/rpm/${name}`];
}

/** The entries of a list separated by colons, with `~` expanded. */
export function splitPath(path: string, env: Env): string[] {
  return path.split(":").filter(Boolean)
    .map((entry) => entry.replace(/^~(?=\/|$)/, () => env.HOME ?? "~"));
}

function namesIn(folder: string): string[] {
  try {
    return Array.from(Deno.readDirSync(folder), ({ name }) => name).sort();
  } catch {
    return [];
  }
}

/** The existing paths that match a glob, sorted. */
export function expandGlob(glob: string): string[] {
  let found = [""];
  for (const [index, part] of glob.split("/").entries()) {
    const pattern = /[*?[]/.test(part) ? globToRegExp(part, { period: true }) : undefined;
    found = found.flatMap((path) => {
      const folder = index === 0 ? "" : `${path}/`;
      const names = pattern ? namesIn(folder || ".").filter((name) => pattern.test(name)) : [part];
      return names.map((name) => folder + name);
    });
  }
  return found.filter(exists);
}
