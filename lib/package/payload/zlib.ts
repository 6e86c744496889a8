import type { Transform } from "node:stream";
import { type ChunkCursor, littleEndian } from "./chunk_cursor.ts";

const CHUNK_BYTES = 131_072;
const ZSTD_MAGIC = 0xfd2fb528;
const ZSTD_SKIPPABLE_MAGIC = 0x184d2a5;

/** Runs chunks through a Node stream, no faster than its output is taken. */
async function* through(
  chunks: AsyncIterable<Uint8Array>,
  stream: Transform,
): AsyncGenerator<Uint8Array> {
  const closed = new Promise((resolve) => stream.once("close", resolve));
  let wake = () => {};
  closed.then(() => wake());
  const feeding = (async () => {
    for await (const chunk of chunks) {
      if (stream.destroyed) return;
      await new Promise<void>((resolve) => stream.write(chunk, wake = () => resolve()));
    }
    stream.end();
  })();
  feeding.catch((error) => stream.destroy(error));
  yield* stream;
  await feeding;
}

export async function* decodeGzip(input: ChunkCursor): AsyncGenerator<Uint8Array> {
  const { createGunzip } = await import("node:zlib");
  yield* through(input.rest(), createGunzip({ chunkSize: CHUNK_BYTES }));
}

/** The bytes of one zstd frame, found by walking its block headers (RFC 8878). */
async function* zstdFrame(input: ChunkCursor): AsyncGenerator<Uint8Array> {
  const descriptor = (await input.peek(5))[4];
  const single = (descriptor >> 5) & 1;
  const fields = (1 - single) + [0, 1, 2, 4][descriptor & 3] + [single, 2, 4, 8][descriptor >> 6];
  yield* input.exactly(5 + fields);
  for (let last = false; !last;) {
    const block = littleEndian(await input.peek(3));
    const repeatsOneByte = ((block >> 1) & 3) === 1;
    yield* input.exactly(3 + (repeatsOneByte ? 1 : block >> 3));
    last = (block & 1) === 1;
  }
  if (descriptor & 4) yield* input.exactly(4);
}

/** node:zlib accepts a frame that is cut short, and stops after one, so each is delimited here. */
export async function* decodeZstd(input: ChunkCursor): AsyncGenerator<Uint8Array> {
  const { createZstdDecompress } = await import("node:zlib");
  for (let start; (start = await input.peek(8)).length > 0;) {
    const magic = littleEndian(start.subarray(0, 4));
    if (magic === ZSTD_MAGIC) {
      yield* through(zstdFrame(input), createZstdDecompress({ chunkSize: CHUNK_BYTES }));
    } else if (magic >>> 4 === ZSTD_SKIPPABLE_MAGIC) {
      for await (const _ of input.exactly(8 + littleEndian(start.subarray(4)))) continue;
    } else throw new Error("no frame starts here");
  }
}
