import { concatBytes } from "./bytes.ts";
import { fileError, RpmkitError } from "./errors.ts";
import { cleanText } from "./file_encoding.ts";

/** The most that a text file may hold: a spec, a macro file, a list of requirements. */
export const MAX_TEXT_BYTES = 33_554_432;

/** Options of the readers. */
export interface ReadOptions {
  /** A longer input is refused. The default is {@link MAX_TEXT_BYTES}. */
  maxBytes?: number;
}

/** Reads an open file or pipe to its end. `size` is the expected length, where it is known. */
export function readAll(
  source: { readSync(buffer: Uint8Array): number | null },
  file: string,
  { maxBytes = MAX_TEXT_BYTES, size = 0 }: ReadOptions & { size?: number } = {},
): Uint8Array {
  const chunks: Uint8Array[] = [];
  let buffer = new Uint8Array(size > 0 && size <= maxBytes ? size + 1 : 65536);
  let filled = 0;
  for (let total = 0; Math.max(total, size) <= maxBytes;) {
    const count = source.readSync(buffer.subarray(filled));
    if (count === null) {
      const last = buffer.subarray(0, filled);
      return chunks.length === 0 ? last : concatBytes([...chunks, last]);
    }
    total += count;
    filled += count;
    if (filled === buffer.length) {
      chunks.push(buffer);
      buffer = new Uint8Array(65536);
      filled = 0;
    }
  }
  throw new RpmkitError(`The file is over the limit of ${maxBytes / 2 ** 20} MiB`, {
    place: { file },
  });
}

/** Reads a whole file (synchronously), with an error that names it. */
export function readBytes(path: string, options: ReadOptions = {}): Uint8Array {
  try {
    const file = Deno.openSync(path);
    try {
      return readAll(file, path, { ...options, size: file.statSync().size });
    } finally {
      file.close();
    }
  } catch (error) {
    throw fileError(error, "read it", path);
  }
}

/** Reads a text file however it was saved; see {@link cleanText}. */
export function readText(path: string, options: ReadOptions = {}): string {
  return cleanText(readBytes(path, options), path);
}

/** A path's status, or undefined where there is nothing. Other failures are errors. */
export function statIfExists(path: string, { follow = true } = {}): Deno.FileInfo | undefined {
  try {
    return follow ? Deno.statSync(path) : Deno.lstatSync(path);
  } catch (error) {
    if (error instanceof Deno.errors.NotFound || error instanceof Deno.errors.NotADirectory) return;
    throw fileError(error, "read it", path);
  }
}
