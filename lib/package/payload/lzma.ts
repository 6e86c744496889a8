import { type ChunkCursor, littleEndian } from "./chunk_cursor.ts";
import { Lookahead } from "./lookahead.ts";

/** Four times what the highest preset uses. */
export const MAX_LZMA_DICTIONARY_BYTES = 268_435_456;
const SYMBOLS_PER_STEP = 4096;
const MAX_SYMBOL_BYTES = 32;

export async function* decodeLzma(input: ChunkCursor): AsyncGenerator<Uint8Array> {
  // The package exports only calls that hold all the data in memory, hence the path.
  const { Decoder } = await import("../../../node_modules/lzma1/lib/decoder.js");
  const dictionary = littleEndian((await input.peek(5)).subarray(1));
  if (dictionary > MAX_LZMA_DICTIONARY_BYTES) {
    throw new Error(`its dictionary is over the limit of ${MAX_LZMA_DICTIONARY_BYTES} bytes`);
  }
  const source = new Lookahead(input, SYMBOLS_PER_STEP * MAX_SYMBOL_BYTES);
  const decoded: Uint8Array[] = [];
  const decoder = new Decoder();
  try {
    await source.fill();
    decoder.initDecompression(source, {
      writeBytes: (window: Uint8Array, start: number, length: number) =>
        decoded.push(window.slice(start, start + length)),
    });
    for (let ended = false; !ended;) {
      await source.fill();
      for (let symbols = 0; symbols < SYMBOLS_PER_STEP && !ended; symbols++) {
        const sized = decoder.outSize >= 0n && decoder.nowPos64 >= decoder.outSize;
        const status = sized ? 1 : decoder.codeOneChunk();
        if (status < 0) throw new Error("invalid data");
        ended = status === 1;
      }
      decoder.flush();
      yield* decoded.splice(0);
    }
  } finally {
    await source.settle();
  }
}
