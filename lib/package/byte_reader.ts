import { concatBytes, fileError } from "../base/mod.ts";

/** Where a {@link ByteReader} gets its bytes. */
interface ChunkSource {
  /** A new array of about `size` bytes, or undefined at the end. */
  next(size: number): Uint8Array | undefined | Promise<Uint8Array | undefined>;
  close(): void;
}

/** The least that is read from a file at once. It holds most headers whole. */
const FIRST_READ = 16_384;

/** What is read at once from a payload. */
const CHUNK = 262_144;

const EMPTY = /* @__PURE__ */ new Uint8Array(0);

/** Reads a file, a pipe or a download from start to end. What it returns is never overwritten. */
export class ByteReader {
  /** How many bytes have been taken. */
  offset = 0;
  #buffer: Uint8Array = EMPTY;
  #source?: ChunkSource;

  private constructor(source: ChunkSource, readonly name: string) {
    this.#source = source;
  }

  /** Reads something that is open already, such as `Deno.stdin`, and leaves it open. */
  static fromFile(
    file: { readSync(bytes: Uint8Array): number | null },
    name: string,
    close = (): void => {},
  ): ByteReader {
    // What a short read leaves of its array serves the next, which often only finds the end.
    let spare: Uint8Array = EMPTY;
    const next = (size: number): Uint8Array | undefined => {
      const bytes = spare.length > 0 ? spare : new Uint8Array(size);
      const count = file.readSync(bytes);
      if (count === null) return;
      spare = bytes.subarray(count);
      return bytes.subarray(0, count);
    };
    return new ByteReader({ next, close }, name);
  }

  static fromPath(path: string): ByteReader {
    try {
      const file = Deno.openSync(path);
      return ByteReader.fromFile(file, path, () => file.close());
    } catch (error) {
      throw fileError(error, "read", path);
    }
  }

  static fromStream(stream: ReadableStream<Uint8Array>, name: string): ByteReader {
    const reader = stream.getReader();
    return new ByteReader({
      next: async () => (await reader.read()).value,
      // A stream that has failed rejects this too, and its error was already given.
      close: () => void reader.cancel().catch(() => {}),
    }, name);
  }

  static fromBytes(bytes: Uint8Array, name: string): ByteReader {
    const reader = new ByteReader({ next: () => undefined, close() {} }, name);
    reader.#buffer = bytes;
    return reader;
  }

  /** The next `count` bytes, or fewer at the end, without taking them. */
  async peek(count: number): Promise<Uint8Array> {
    if (this.#buffer.length < count) await this.#fill(count);
    return this.#buffer.subarray(0, count);
  }

  /** Takes `count` bytes, or fewer at the end. Memory follows what arrives, not `count`. */
  async read(count: number): Promise<Uint8Array> {
    if (this.#buffer.length < count) await this.#fill(count);
    return this.#take(count);
  }

  /** Takes all that is left, a chunk at a time. */
  async *rest(): AsyncGenerator<Uint8Array> {
    if (this.#buffer.length > 0) yield this.#take(this.#buffer.length);
    for (let chunk; (chunk = await this.#next(CHUNK));) {
      this.offset += chunk.length;
      yield chunk;
    }
  }

  /** Closes the file, or ends the download. It may be called again. */
  close(): void {
    this.#source?.close();
    this.#source = undefined;
  }

  #take(count: number): Uint8Array {
    const bytes = this.#buffer.subarray(0, count);
    this.#buffer = this.#buffer.subarray(bytes.length);
    this.offset += bytes.length;
    return bytes;
  }

  async #fill(count: number): Promise<void> {
    const chunks = this.#buffer.length > 0 ? [this.#buffer] : [];
    for (let size = this.#buffer.length; size < count;) {
      const chunk = await this.#next(Math.max(Math.min(count - size, 2 * size, CHUNK), FIRST_READ));
      if (!chunk) break;
      chunks.push(chunk);
      size += chunk.length;
    }
    this.#buffer = chunks.length === 1 ? chunks[0] : concatBytes(chunks);
  }

  async #next(size: number): Promise<Uint8Array | undefined> {
    try {
      return await this.#source?.next(size);
    } catch (error) {
      throw fileError(error, "read", this.name);
    }
  }
}
