import type { Transform } from "node:stream";
import { RpmkitError } from "../../base/mod.ts";

const OUTPUT_CHUNK_BYTES = 262_144;

/** How to compress a payload. */
export interface Compression {
  /** Absent for an uncompressed payload. */
  compressor?: "gzip" | "zstd";
  /** What stands between `w` and the dot, for PAYLOADFLAGS. */
  flags: string;
  level?: number;
  /** The base 2 logarithm of zstd's window, for long-distance matching. */
  windowLog?: number;
}

/** Takes a stream in pieces. A piece may be reused once `write` has resolved. */
export interface Compressor {
  write(bytes: Uint8Array): Promise<void>;
  end(): Promise<void>;
  /** Frees it, whether or not it has ended. */
  close(): void;
}

/** Reads payload flags such as `w19.zstdio`. A thread count is recorded, and has no effect. */
export function parseCompression(text: string): Compression {
  const refuse = (reason: string): never => {
    throw new RpmkitError(
      `Cannot write the payload as "${text}": ${reason}. Use w9.gzdio, w19.zstdio or w.ufdio`,
    );
  };
  const match = /^w((\d*)(?:T\d*)?(?:L(\d*))?)\.(\w+)$/.exec(text) ?? refuse("bad payload flags");
  const [, flags, digits, window, type] = match;
  const level = digits === "" ? undefined : Number(digits);
  if (type === "ufdio") return { flags };
  const compressor = type === "gzdio"
    ? "gzip"
    : type === "zstdio"
    ? "zstd"
    : refuse(`there is no compressor for ${type}`);
  const highest = compressor === "gzip" ? 9 : 22;
  if (level !== undefined && level > highest) refuse(`${compressor}'s highest level is ${highest}`);
  const windowLog = window === undefined ? undefined : Number(window) || 27;
  if (windowLog && (windowLog < 10 || windowLog > 27)) refuse("the window must be from 10 to 27");
  return { compressor, flags, level, windowLog };
}

async function openStream({ compressor, level, windowLog }: Compression): Promise<Transform> {
  const { constants, createGzip, createZstdCompress } = await import("node:zlib");
  const chunkSize = OUTPUT_CHUNK_BYTES;
  if (compressor === "gzip") return createGzip({ level, chunkSize });
  const params = { [constants.ZSTD_c_compressionLevel]: level ?? 3 };
  if (windowLog) {
    params[constants.ZSTD_c_enableLongDistanceMatching] = 1;
    params[constants.ZSTD_c_windowLog] = windowLog;
  }
  return createZstdCompress({ params, chunkSize });
}

/** Starts compressing. `output` must be done with each piece when it returns. */
export async function openCompressor(
  compression: Compression,
  output: (bytes: Uint8Array) => void,
): Promise<Compressor> {
  const { setImmediate } = await import("node:timers");
  if (!compression.compressor) {
    return {
      // The pause lets signal handlers run.
      write: (bytes) => new Promise((resolve) => (output(bytes), setImmediate(resolve))),
      end: () => Promise.resolve(),
      close: () => {},
    };
  }
  const stream = await openStream(compression);
  let fail: (error: unknown) => void = () => {};
  let failure: unknown;
  const step = (start: (done: () => void) => void) =>
    new Promise<void>((resolve, reject) => {
      if (failure) return reject(failure);
      fail = reject;
      start(() => failure ? reject(failure) : resolve());
    });
  stream.on("error", (error) => fail(failure ??= error));
  stream.on("data", (bytes) => {
    try {
      if (!failure) output(bytes);
    } catch (error) {
      fail(failure = error);
    }
  });
  return {
    write: (bytes) => step((done) => stream.write(bytes, () => setImmediate(done))),
    end: () => step((done) => stream.once("end", done).end()),
    close: () => void stream.destroy(),
  };
}
