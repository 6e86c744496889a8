import { fileError } from "../../base/mod.ts";
import type { FileInfo } from "../../header/mod.ts";
import {
  createEntry,
  payloadEntries,
  type PayloadEntry,
  type RpmPackage,
} from "../../package/mod.ts";
import { applyAttributes, applyLinkOwner } from "./attributes.ts";
import { type FilePlan, STAGING_PREFIX } from "./check_files.ts";
import { Owners } from "./owners.ts";
import { type RootTree, splitPath, statusOf } from "./root_tree.ts";
import type { Claim, TreeElement } from "./types.ts";

/** A file under its temporary name. */
interface Staged {
  claim: Claim;
  temporary: string;
  location: string;
}

/** Unpacks one package beside the files it replaces, and then renames its files into place. */
class Unpacking {
  readonly #tree: RootTree;
  readonly #owners: Owners;
  readonly #warn: (message: string) => void;
  readonly #staged = new Set<Staged>();
  readonly #folders: FileInfo[] = [];
  /** The folders that the package's files are in. */
  readonly #parents = new Set<string>();
  /** The path being worked on, for errors. */
  current = "/";

  constructor({ tree, flags }: FilePlan, files: readonly FileInfo[]) {
    this.#tree = tree;
    this.#warn = flags.warn ?? (() => {});
    this.#owners = new Owners(tree, this.#warn);
    for (let { path } of files) {
      while ((path = splitPath(path)[0]) && !this.#parents.has(path)) this.#parents.add(path);
    }
  }

  /** A symlink to a folder serves as that folder. Anything else in the way goes. */
  addFolder(file: FileInfo): void {
    this.current = file.path;
    const location = this.#tree.locate(file.path);
    if (!statusOf(this.#tree.locateTarget(file.path))?.isDirectory && statusOf(location)) {
      Deno.removeSync(location);
      this.#tree.forget();
    }
    this.#tree.makeFolder(file.path);
    this.#folders.push(file);
  }

  /** Writes an entry under the temporary names of `claims`, which are hard links to each other. */
  async add(entry: PayloadEntry, [claim, ...links]: Claim[]): Promise<void> {
    const { file } = claim;
    const first = await this.#stage(claim, (path) => createEntry(entry, path));
    if (entry.kind === "symlink") {
      await applyLinkOwner(first.temporary, file, this.#owners);
      // Later files of the package are reached through it.
      if (this.#parents.has(file.path)) this.#rename(first);
      this.#tree.forget();
    } else applyAttributes(first.temporary, file, this.#owners, this.#warn);
    for (const link of links) await this.#stage(link, (to) => Deno.linkSync(first.temporary, to));
  }

  commit(): void {
    for (const staged of this.#staged) this.#rename(staged);
    this.#tree.forget();
    for (const file of this.#folders.reverse()) {
      this.current = file.path;
      const location = this.#tree.locateTarget(file.path);
      applyAttributes(location, file, this.#owners, this.#warn);
      Deno.utimeSync(location, file.mtime, file.mtime);
    }
  }

  /** Removes what has not been renamed. */
  discard(): void {
    for (const { temporary } of this.#staged) {
      try {
        Deno.removeSync(temporary);
      } catch {
        // It was never made, or cannot be removed; the first failure is the one to report.
      }
    }
  }

  /** The temporary name is the same in every run, so a rerun replaces what a killed one left. */
  async #stage(claim: Claim, make: (path: string) => unknown): Promise<Staged> {
    this.current = claim.file.path;
    const [parent, name] = splitPath(claim.file.path);
    const folder = this.#tree.makeFolder(parent);
    const temporary = `${folder}/${STAGING_PREFIX}${claim.index}`;
    const staged = { claim, temporary, location: `${folder}/${name}` };
    this.#staged.add(staged);
    try {
      await make(temporary);
    } catch (error) {
      if (!/File exists/.test(String(error))) throw error;
      Deno.removeSync(temporary);
      this.#tree.forget();
      await make(temporary);
    }
    return staged;
  }

  #rename(staged: Staged): void {
    const { claim: { fate, file: { path } }, temporary, location } = staged;
    this.current = path;
    const other = `${location}.${fate}`;
    if ((fate === "rpmsave" || fate === "rpmorig") && statusOf(location)?.isDirectory === false) {
      // A link, so that the path is never without a file.
      if (statusOf(other)) Deno.removeSync(other);
      Deno.linkSync(location, other);
      this.#warn(`${path} saved as ${path}.${fate}`);
    }
    Deno.renameSync(temporary, fate === "rpmnew" ? other : location);
    if (fate === "rpmnew") this.#warn(`${path} created as ${path}.rpmnew`);
    this.#staged.delete(staged);
  }
}

/**
 * Puts an element's files in the root, and gives their FILESTATES. `pkg` stands at its payload, and
 * has the header as packaged. No file is replaced until the whole payload is unpacked and sound.
 * `progress` hears the bytes unpacked so far.
 */
export async function installFiles(
  element: TreeElement,
  pkg: RpmPackage,
  plan: FilePlan,
  progress?: (bytes: number) => void,
): Promise<number[]> {
  const claims = plan.claims.get(element)!;
  const states = claims.map(({ state }) => state);
  if (plan.flags.justDb) return states;
  plan.tree.forget();
  const unpacking = new Unpacking(plan, element.files);
  let bytes = 0;
  try {
    for await (const entry of payloadEntries(pkg, { noDigest: plan.flags.noFileDigest })) {
      const wanted = entry.links.map(({ index }) => claims[index]).filter((c) => c.fate !== "skip");
      if (wanted.length > 0) {
        if (entry.kind === "directory") unpacking.addFolder(wanted[0].file);
        else await unpacking.add(entry, wanted);
      }
      progress?.(bytes += entry.file.size);
    }
    unpacking.commit();
  } catch (error) {
    unpacking.discard();
    throw fileError(error, `install it from ${element.label}`, unpacking.current);
  } finally {
    plan.tree.forget();
  }
  return states;
}
