import { statIfExists } from "../../base/mod.ts";
import type { MacroContext } from "../../macro/mod.ts";
import { compressPages } from "./compress_pages.ts";
import { rootEntries } from "./root_entries.ts";
import { stripBinaries } from "./strip_binaries.ts";

/** Strips binaries and compresses man and info pages, unless a macro turns the step off. */
export async function processBuildRoot(
  macros: MacroContext,
  buildRoot: string,
  { warn }: { warn(message: string): void },
): Promise<void> {
  const isOff = (name: string) =>
    macros.isDefined(name) &&
    /^(|:|(\/usr)?(\/bin\/)?true)$/.test(macros.expand(`%{${name}}`).trim());
  if (isOff("__os_install_post") || isOff("__spec_install_post") || !statIfExists(buildRoot)) {
    return;
  }
  const entries = rootEntries(buildRoot);
  if (!isOff("__brp_strip")) {
    await stripBinaries(macros, entries, { archives: !isOff("__brp_strip_static_archive"), warn });
  }
  if (!isOff("__brp_compress")) await compressPages(macros, buildRoot, entries);
}
