import { reasonOf } from "../../base/mod.ts";
import { FileFlag } from "../../header/mod.ts";
import { payloadKind } from "../../package/mod.ts";
import type { FilePlan } from "./check_files.ts";
import { type RootTree, statusOf } from "./root_tree.ts";
import type { Claim, TreeElement } from "./types.ts";

/** Takes one file away, and gives the warning that it calls for. */
function eraseFile({ file, fate }: Claim, tree: RootTree): string | undefined {
  const isFolder = payloadKind(file.mode) === "directory";
  try {
    if (tree.canonical(file.path) === "") return;
    const location = tree.locate(file.path);
    if (fate === "rpmsave") {
      Deno.renameSync(location, `${location}.rpmsave`);
      return `${file.path} saved as ${file.path}.rpmsave`;
    }
    if (!isFolder || statusOf(location)?.isDirectory) Deno.removeSync(location);
  } catch (error) {
    const mayLack = file.flags & (FileFlag.MISSINGOK | FileFlag.GHOST);
    if (error instanceof Deno.errors.NotFound && mayLack) return;
    if (isFolder && /not empty|busy/i.test(reasonOf(error))) return;
    return `${isFolder ? "directory" : "file"} ${file.path}: remove failed: ${reasonOf(error)}`;
  }
}

/**
 * Removes the files of an element that no other package has, and its folders where they are empty.
 * An edited config file becomes `.rpmsave`. What cannot be removed is a warning.
 */
export function eraseFiles(element: TreeElement, { tree, flags, claims }: FilePlan): void {
  if (flags.justDb) return;
  tree.forget();
  for (const claim of claims.get(element)!.toReversed()) {
    if (claim.fate === "skip") continue;
    const warning = eraseFile(claim, tree);
    if (warning) flags.warn?.(warning);
    if (claim.fate === "rpmsave") tree.forget();
  }
  tree.forget();
}
