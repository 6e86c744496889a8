import type { ChunkCursor } from "./chunk_cursor.ts";
import { Lookahead } from "./lookahead.ts";

/** A block has at most 900,000 symbols of 20 bits, and its tables. */
const MAX_BLOCK_BYTES = 2_400_000;
const CHUNK_BYTES = 65_536;

/** Reads so many bits, highest first; `null` drops the rest of the byte. */
function bitReader(source: Lookahead): (count: number | null) => number {
  let byte = 0;
  let left = 0;
  return (count) => {
    if (count === null) return left = 0;
    let value = 0;
    while (count > 0) {
      if (left === 0) {
        byte = source.readByte();
        left = 8;
      }
      const taken = Math.min(count, left);
      left -= taken;
      count -= taken;
      value = (value << taken) | ((byte >> left) & ((1 << taken) - 1));
    }
    return value;
  };
}

/** Drives the library a block at a time, since its own stream heeds no back pressure. */
export async function* decodeBzip2(input: ChunkCursor): AsyncGenerator<Uint8Array> {
  // @ts-types="./bzip2_library.d.ts"
  const { default: library } = await import("unbzip2-stream/lib/bzip2.js");
  // The library keeps its tables in `this`.
  const decoder: typeof library = Object.create(library);
  const source = new Lookahead(input, MAX_BLOCK_BYTES);
  const bits = bitReader(source);
  const full: Uint8Array[] = [];
  let chunk = new Uint8Array(CHUNK_BYTES);
  let used = 0;
  const put = (byte: number): void => {
    chunk[used++] = byte;
    if (used < CHUNK_BYTES) return;
    full.push(chunk);
    chunk = new Uint8Array(CHUNK_BYTES);
    used = 0;
  };
  try {
    for (await source.fill(); source.available > 0; await source.fill()) {
      const work = new Int32Array(100_000 * decoder.header(bits));
      for (let crc: number | null = 0; crc !== null;) {
        await source.fill();
        crc = decoder.decompress(bits, put, work, work.length, crc);
        yield* full.splice(0);
      }
    }
  } catch (cause) {
    // The library's own messages are jokes.
    throw (cause as Error).name === "Bzip2Error" ? new Error("invalid data", { cause }) : cause;
  } finally {
    await source.settle();
  }
  yield chunk.subarray(0, used);
}
