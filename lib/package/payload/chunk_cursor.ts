import { concatBytes } from "../../base/mod.ts";

/** Reads a sequence of chunks in pieces of other sizes, copying only what spans two chunks. */
export class ChunkCursor {
  /** How many bytes were taken. */
  offset = 0;
  readonly #chunks: AsyncIterator<Uint8Array>;
  #held: Uint8Array = new Uint8Array(0);

  constructor(chunks: AsyncIterable<Uint8Array>) {
    this.#chunks = chunks[Symbol.asyncIterator]();
  }

  /** The next `count` bytes, or fewer at the end, without taking them. */
  async peek(count: number): Promise<Uint8Array> {
    if (this.#held.length < count) {
      const parts = this.#held.length > 0 ? [this.#held] : [];
      for (let size = this.#held.length; size < count;) {
        const { done, value } = await this.#chunks.next();
        if (done) break;
        parts.push(value);
        size += value.length;
      }
      this.#held = parts.length === 1 ? parts[0] : concatBytes(parts);
    }
    return this.#held.subarray(0, count);
  }

  /** Takes between one and `limit` bytes, or none at the end. */
  async some(limit = Infinity): Promise<Uint8Array> {
    await this.peek(1);
    return this.#take(limit);
  }

  /** Takes `count` bytes, or fewer at the end. */
  async read(count: number): Promise<Uint8Array> {
    await this.peek(count);
    return this.#take(count);
  }

  /** Takes `count` bytes in chunks, and throws if there are fewer. */
  async *exactly(count: number): AsyncGenerator<Uint8Array> {
    while (count > 0) {
      const chunk = await this.some(count);
      if (chunk.length === 0) throw new Error("unexpected end of file");
      count -= chunk.length;
      yield chunk;
    }
  }

  /** Takes all that is left. */
  async *rest(): AsyncGenerator<Uint8Array> {
    for (let chunk; (chunk = await this.some()).length > 0;) yield chunk;
  }

  async close(): Promise<void> {
    await this.#chunks.return?.();
  }

  #take(limit: number): Uint8Array {
    const taken = this.#held.subarray(0, Math.min(limit, this.#held.length));
    this.#held = this.#held.subarray(taken.length);
    this.offset += taken.length;
    return taken;
  }
}

/** The number that bytes stand for, lowest first. */
export function littleEndian(bytes: Uint8Array): number {
  return bytes.reduceRight((value, byte) => value * 256 + byte, 0);
}
