import { fileError } from "../../base/mod.ts";
import { entriesOf, inspect } from "./match_paths.ts";

/** Copies a file or a folder with its modes and times. Symbolic links stay links. */
export function copyTree(from: string, to: string): void {
  try {
    const info = Deno.lstatSync(from);
    const existing = inspect(to);
    // Writing through an old link would change some other file.
    if (existing && !existing.isDirectory) Deno.removeSync(to);
    if (info.isSymlink) return Deno.symlinkSync(Deno.readLinkSync(from), to);
    if (info.isDirectory) {
      Deno.mkdirSync(to, { recursive: true });
      Deno.chmodSync(to, 0o700);
      for (const { name } of entriesOf(from)) copyTree(`${from}/${name}`, `${to}/${name}`);
    } else if (info.isFile) Deno.copyFileSync(from, to);
    else throw new Error("It is neither a file, a folder nor a link");
    Deno.utimeSync(to, info.atime ?? info.mtime!, info.mtime!);
    Deno.chmodSync(to, info.mode! & 0o7777);
  } catch (error) {
    throw fileError(error, `copy to ${to}`, from);
  }
}
