import { reasonOf, RpmkitError } from "../../base/mod.ts";
import { decodeBzip2 } from "./bzip2.ts";
import { ChunkCursor } from "./chunk_cursor.ts";
import { decodeLzma } from "./lzma.ts";
import { PayloadError } from "./payload_error.ts";
import { decodeXz } from "./xz.ts";
import { decodeGzip, decodeZstd } from "./zlib.ts";

interface Codec {
  name: string;
  magic?: string;
  decode(input: ChunkCursor): AsyncIterable<Uint8Array>;
}

const CODECS: readonly Codec[] = [
  { name: "none", magic: "07070", decode: (input) => input.rest() },
  { name: "gzip", magic: "\x1f\x8b", decode: decodeGzip },
  { name: "zstd", magic: "\x28\xb5\x2f\xfd", decode: decodeZstd },
  { name: "xz", magic: "\xfd7zXZ\0", decode: decodeXz },
  { name: "bzip2", magic: "BZh", decode: decodeBzip2 },
  { name: "lzma", decode: decodeLzma },
];

/**
 * Decompresses a payload as it is read. Its first bytes decide how, and `compressor` (the header's
 * PAYLOADCOMPRESSOR) where they do not: an uncompressed payload may be labelled gzip, or not at all.
 * A stream that is damaged or cut short throws a {@link PayloadError}.
 */
export async function* decompress(
  chunks: AsyncIterable<Uint8Array>,
  compressor = "gzip",
): AsyncGenerator<Uint8Array> {
  const input = new ChunkCursor(chunks);
  try {
    const start = String.fromCharCode(...await input.peek(6));
    if (start === "") throw new PayloadError("The payload is missing: the file is truncated");
    const codec = CODECS.find(({ magic }) => magic && start.startsWith(magic)) ??
      CODECS.find(({ name }) => name === compressor);
    if (!codec) throw new PayloadError(`The payload has an unknown compression, "${compressor}"`);
    try {
      yield* codec.decode(input);
    } catch (cause) {
      if (cause instanceof RpmkitError) throw cause;
      throw new PayloadError(
        `The ${codec.name} payload is damaged or truncated within its first ${input.offset} ` +
          `bytes: ${reasonOf(cause)}`,
        { cause },
      );
    }
  } finally {
    await input.close();
  }
}
