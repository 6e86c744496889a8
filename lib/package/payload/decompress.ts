import { reasonOf, RpmkitError } from "../../base/mod.ts";
import { decodeBzip2 } from "./bzip2.ts";
import { ChunkCursor } from "./chunk_cursor.ts";
import { decodeLzma } from "./lzma.ts";
import { PayloadError } from "./payload_error.ts";
import { decodeXz } from "./xz.ts";
import { decodeGzip, decodeZstd } from "./zlib.ts";

/** The largest dictionaries that the libraries accept: those of `xz -9` and `zstd --ultra -22`. */
const MAX_XZ_DICTIONARY_BYTES = 67_108_864;
const MAX_ZSTD_DICTIONARY_BYTES = 134_217_728;

interface Codec {
  name: string;
  magic?: string;
  /** The largest dictionary, and the library's error for a larger one, which is no damage. */
  limit?: { bytes: number; error: RegExp };
  decode(input: ChunkCursor): AsyncIterable<Uint8Array>;
}

const CODECS: readonly Codec[] = [
  { name: "none", magic: "07070", decode: (input) => input.rest() },
  { name: "gzip", magic: "\x1f\x8b", decode: decodeGzip },
  {
    name: "zstd",
    magic: "\x28\xb5\x2f\xfd",
    decode: decodeZstd,
    limit: { bytes: MAX_ZSTD_DICTIONARY_BYTES, error: /too much memory/ },
  },
  {
    name: "xz",
    magic: "\xfd7zXZ\0",
    decode: decodeXz,
    limit: { bytes: MAX_XZ_DICTIONARY_BYTES, error: /error code 4$/ },
  },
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
      if (codec.limit?.error.test(reasonOf(cause))) {
        throw new PayloadError(
          `The ${codec.name} payload's dictionary is over the limit of ${
            codec.limit.bytes / 2 ** 20
          } MiB`,
          { cause },
        );
      }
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
