import { fileError } from "../../base/mod.ts";

/** Reads `length` bytes from `offset`, or fewer at the end of the file. */
export type ReadAt = (offset: number, length: number) => Uint8Array;

/** Keeps a file open while `use` reads parts of it. */
export function withReader<T>(path: string, use: (read: ReadAt) => T): T {
  try {
    using file = Deno.openSync(path);
    let position = 0;
    return use((offset, length) => {
      if (offset !== position) file.seekSync(offset, Deno.SeekMode.Start);
      const bytes = new Uint8Array(length);
      let filled = 0;
      while (filled < length) {
        const count = file.readSync(bytes.subarray(filled));
        if (!count) break;
        filled += count;
      }
      position = offset + filled;
      return filled === length ? bytes : bytes.subarray(0, filled);
    });
  } catch (error) {
    throw fileError(error, "read", path);
  }
}
