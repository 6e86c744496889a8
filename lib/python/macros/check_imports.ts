import { join, resolve } from "@std/path";
import { matchesGlob, readText, RpmkitError, statIfExists } from "../../base/mod.ts";
import { listFile } from "./list_file.ts";
import { runHelper } from "./run_helper.ts";

/** Which modules to import, and from where. */
export interface CheckImportsOptions {
  python: string;
  buildroot: string;
  /** The site folders, as on the installed system. */
  sites: string[];
  /** The folder that holds the list from `%pyproject_save_files`. */
  lists: string;
  distName?: string;
  /** Modules to check besides those listed. */
  modules: string[];
  /** Globs of modules to leave out. */
  exclude: string[];
  topLevelOnly?: boolean;
  allowNoModules?: boolean;
}

/** Imports each module from the build root, never from the current folder. */
export async function checkImports(options: CheckImportsOptions): Promise<void> {
  const file = listFile(options.lists, "modules", options.distName);
  if (!statIfExists(file)) {
    throw new RpmkitError("No list of modules. Run %pyproject_save_files first, with the same -D");
  }
  const all = [...new Set([...readText(file).split("\n").filter(Boolean), ...options.modules])];
  if (all.length === 0 && options.allowNoModules) return;
  const modules = all.filter((name) =>
    !(options.topLevelOnly && name.includes(".")) &&
    !options.exclude.some((glob) => matchesGlob(name, glob))
  );
  if (modules.length === 0) throw new RpmkitError("No module is left to check");
  const sites = options.sites.map((site) => join(resolve(options.buildroot), site));
  await runHelper(options.python, "check_imports", { modules, sites });
}
