import { basename, dirname, resolve } from "@std/path";
import { RpmkitError } from "../base/mod.ts";
import { Tag } from "../header/mod.ts";
import type { Database } from "./open_database.ts";
import { resolveInRoot } from "./resolve_in_root.ts";
import type { InstalledPackage } from "./row.ts";

/** The values of FILESTATES for a file that is in place: normal and net shared. */
const INSTALLED_STATES = [0, 3];

/** A folder that cannot be searched is compared as it is written. */
function realFolder(root: string, folder: string): string {
  try {
    return resolveInRoot(root, folder);
  } catch (error) {
    if (error instanceof RpmkitError) return resolve("/", folder);
    throw error;
  }
}

/**
 * The packages that list a path, once for each listing. Folders are compared after their links are
 * followed, so `/bin/sh` finds `/usr/bin/sh` where `/bin` is a link.
 */
export function fileOwners(
  { packages, root }: Database,
  path: string,
  { installedOnly }: { installedOnly: boolean },
): InstalledPackage[] {
  const absolute = root === "/" ? resolve(path) : resolve("/", path);
  const name = absolute === "/" ? "" : basename(absolute);
  const folder = realFolder(root, dirname(absolute));
  return packages.flatMap((one) => {
    const { header } = one;
    return header.strings(Tag.BASENAMES).flatMap((base, i) => {
      if (base !== name) return [];
      const state = header.numbers(Tag.FILESTATES)[i] ?? 0;
      if (installedOnly && !INSTALLED_STATES.includes(state)) return [];
      const listed = header.strings(Tag.DIRNAMES)[header.numbers(Tag.DIRINDEXES)[i]];
      return listed !== undefined && realFolder(root, listed) === folder ? [one] : [];
    });
  });
}
