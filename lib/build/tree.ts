import { resolve } from "@std/path";
import { RpmkitError } from "../base/mod.ts";
import { expandKnown, type MacroContext } from "../macro/mod.ts";

/** The folders of a build tree, as absolute paths. */
export interface BuildTree {
  build: string;
  rpms: string;
  sources: string;
  specs: string;
  srpms: string;
}

/** The macro that names each folder. */
export const TREE_MACROS: Record<keyof BuildTree, string> = {
  build: "_builddir",
  rpms: "_rpmdir",
  sources: "_sourcedir",
  specs: "_specdir",
  srpms: "_srcrpmdir",
};

/**
 * The folder that a macro names. One that depends on an undefined macro is an error. With `shared`,
 * a path that depends on a package (`%{_topdir}/%{name}`) is cut to the part that all have.
 */
export function treeFolder(macros: MacroContext, name: string, { shared = false } = {}): string {
  let path = expandKnown(macros, `%{${name}}`).trim();
  if (shared) path = path.replace(/(?<=.)\/[^/]*%\{?(name|version|release)\b.*/is, "");
  const missing = [...macros.undefinedMacros].find((macro) =>
    path.includes(`%{${macro}}`) || path.includes(`%${macro}`)
  );
  if (path !== "" && missing === undefined) return resolve(path);
  const cause = missing === undefined ? "it is empty" : `%${missing} is not defined`;
  throw new RpmkitError(`Cannot compute %${name}: ${cause}`, {
    place: macros.lookup(name)?.origin,
  });
}

/** Where the macros put the build tree; see {@link treeFolder}. */
export function buildTree(
  macros: MacroContext,
  options: { shared?: boolean } = {},
): Promise<BuildTree> {
  return macros.withLayer((layer) => {
    const folder = (key: keyof BuildTree) => treeFolder(layer, TREE_MACROS[key], options);
    return {
      build: folder("build"),
      rpms: folder("rpms"),
      sources: folder("sources"),
      specs: folder("specs"),
      srpms: folder("srpms"),
    };
  });
}
