import { resolve } from "@std/path";
import { RpmkitError } from "../../base/mod.ts";
import { MAX_PATH_LINKS } from "../../database/mod.ts";

/** A path's own status, or undefined where there is nothing. */
export function statusOf(path: string): Deno.FileInfo | undefined {
  try {
    return Deno.lstatSync(path);
  } catch (error) {
    if (error instanceof Deno.errors.NotFound || error instanceof Deno.errors.NotADirectory) return;
    throw error;
  }
}

/** A path's folder, which is empty for the root, and its last part. */
export function splitPath(path: string): [folder: string, name: string] {
  const at = path.lastIndexOf("/");
  return [path.slice(0, Math.max(at, 0)), path.slice(at + 1)];
}

/** A folder that stands for `/`. Paths resolve in it as in a chroot, so that none leaves it. */
export class RootTree {
  /** The root's absolute path. */
  readonly root: string;
  readonly #base: string;
  readonly #resolved = new Map<string, string>();
  readonly #made = new Set<string>();
  readonly #plannedLinks?: ReadonlyMap<string, string>;

  /** `plannedLinks` are symlinks, by path, that count as being there where nothing is yet. */
  constructor(root: string, plannedLinks?: ReadonlyMap<string, string>) {
    this.root = resolve(root);
    this.#base = this.root === "/" ? "" : this.root;
    this.#plannedLinks = plannedLinks;
  }

  /** Drops what is remembered of folders. Call it when a symlink or a folder may have changed. */
  forget(): void {
    this.#resolved.clear();
    this.#made.clear();
  }

  /** A path as seen inside the root, with every symlink followed. The root itself is empty. */
  follow(path: string, budget: { links: number } = { links: MAX_PATH_LINKS }): string {
    if (path === "") return "";
    const known = this.#resolved.get(path);
    if (known !== undefined) return known;
    const [folder, name] = splitPath(path);
    const parent = this.follow(folder, budget);
    let result = name === ".." ? splitPath(parent)[0] : parent;
    if (name !== "" && name !== "." && name !== "..") {
      result = `${parent}/${name}`;
      const target = this.#linkAt(result);
      if (target !== undefined) {
        if (budget.links-- === 0) {
          throw new RpmkitError("Too many levels of symbolic links", { place: { file: result } });
        }
        result = this.follow(target.startsWith("/") ? target : `${parent}/${target}`, budget);
      }
    }
    this.#resolved.set(path, result);
    return result;
  }

  /** Like {@link follow}, but a symlink in the last part stays. Two names of one file agree in it. */
  canonical(path: string): string {
    const [folder, name] = splitPath(path);
    if (name === "" || name === "." || name === "..") return this.follow(path);
    return `${this.follow(folder)}/${name}`;
  }

  /** Where a path is for this process. Its last part may be a symlink, which must not be followed. */
  locate(path: string): string {
    return this.#base + this.canonical(path) || "/";
  }

  /** Where a path leads for this process, with no symlink left in it. */
  locateTarget(path: string): string {
    return this.#base + this.follow(path) || "/";
  }

  /** Makes a folder and the missing ones above it, with mode 755, and gives its location. */
  makeFolder(path: string): string {
    const inside = this.follow(path);
    const location = this.#base + inside || "/";
    if (this.#made.has(inside)) return location;
    if (inside === "") Deno.mkdirSync(location, { recursive: true });
    else if (!statusOf(location)?.isDirectory) {
      this.makeFolder(splitPath(inside)[0]);
      Deno.mkdirSync(location);
      Deno.chmodSync(location, 0o755);
    }
    this.#made.add(inside);
    return location;
  }

  #linkAt(inside: string): string | undefined {
    const status = statusOf(this.#base + inside);
    if (!status) return this.#plannedLinks?.get(inside);
    return status.isSymlink ? Deno.readLinkSync(this.#base + inside) : undefined;
  }
}
