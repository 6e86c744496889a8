import { basename, join } from "@std/path";
import { compareEvr } from "../requirement/mod.ts";
import { type PackageFile, readPackageFile } from "./package_files.ts";

/**
 * Those of `names` that are older builds of `file`, by name, architecture, version and release.
 * File names hold no epoch, so in a `localFolder` the headers have the last word.
 */
export async function oldFiles(
  file: PackageFile,
  names: string[],
  localFolder?: string,
): Promise<string[]> {
  const old: string[] = [];
  for (const entry of names) {
    const [, name, version, release, arch] =
      /^([^/]+)-([^-/]+)-([^-/]+)\.(\w+)\.rpm$/.exec(entry) ?? [];
    if (name !== file.name || arch.replace("nosrc", "src") !== file.arch) continue;
    if (entry === basename(file.path)) continue;
    const read = localFolder === undefined
      ? undefined
      : await readPackageFile(join(localFolder, entry)).catch(() => undefined);
    if (read && read.name !== file.name) continue;
    const evr = read?.evr ?? { epoch: file.evr.epoch, version, release };
    if (compareEvr(evr, file.evr) < 0) old.push(entry);
  }
  return old;
}
