import { fileError, statIfExists } from "../../base/mod.ts";
import { requireUtf8, safeParts } from "./safe_name.ts";

/**
 * A folder under which a package's paths are placed, and which they cannot leave. The paths it
 * gives have no symlink among their folders. It assumes that nothing else changes it meanwhile.
 */
export class TargetFolder {
  /** The real path, with no slash at its end: empty for `/`. */
  readonly root: string;
  /** Real folders. No file or symlink can be renamed over one, so they stay so. */
  readonly #known = new Set<string>();

  constructor(path: string) {
    try {
      Deno.mkdirSync(path, { recursive: true });
      this.root = Deno.realPathSync(path).replace(/\/$/, "");
    } catch (error) {
      throw fileError(error, "make the folder", path);
    }
  }

  /** Where a file of the package goes. Its folders are made. */
  place(path: string): string {
    const parts = safeParts(requireUtf8(path));
    const name = parts.pop();
    if (name === undefined) throw new Error("it would replace the target folder");
    return `${this.#descend(parts)}/${name}`;
  }

  /** Makes a folder of the package, and gives its real path. */
  folder(path: string): string {
    return this.#descend(safeParts(requireUtf8(path)));
  }

  #descend(parts: string[]): string {
    return parts.reduce((folder, part) => this.#enter(`${folder}/${part}`), this.root);
  }

  #enter(path: string): string {
    if (this.#known.has(path)) return path;
    const info = statIfExists(path, { follow: false });
    if (info?.isSymlink) {
      const real = statIfExists(path)?.isDirectory ? Deno.realPathSync(path) : undefined;
      if (real && `${real}/`.startsWith(`${this.root}/`)) return real.replace(/\/$/, "");
      throw new Error(`${path} is a symlink that leads to no folder inside the target`);
    }
    if (!info) Deno.mkdirSync(path);
    else if (!info.isDirectory) throw new Error(`${path} is not a folder`);
    this.#known.add(path);
    return path;
  }
}
