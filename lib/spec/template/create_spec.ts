import { encodeText, fileError, RpmkitError, writeAll } from "../../base/mod.ts";

/** Writes a new file. Anything at the path, even a dangling link, is an error and stays. */
export function createSpec(path: string, text: string): void {
  let file: Deno.FsFile | undefined;
  try {
    file = Deno.openSync(path, { write: true, createNew: true });
    writeAll(file, encodeText(text));
  } catch (error) {
    if (file) Deno.removeSync(path);
    if (!(error instanceof Deno.errors.AlreadyExists)) throw fileError(error, "write it", path);
    throw new RpmkitError("The file already exists. Remove it, or name another with -o", {
      place: { file: path },
    });
  } finally {
    file?.close();
  }
}
