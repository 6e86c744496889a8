import type { ChunkCursor } from "./chunk_cursor.ts";

/** The library decodes one stream at a time: a second waits until the first ends or is closed. */
export async function* decodeXz(input: ChunkCursor): AsyncGenerator<Uint8Array> {
  const { XzReadableStream } = (await import("xz-decompress")).default;
  yield* new XzReadableStream(ReadableStream.from(input.rest()));
}
