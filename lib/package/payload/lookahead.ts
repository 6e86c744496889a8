import type { ChunkCursor } from "./chunk_cursor.ts";

/** Input for a decoder that cannot wait: enough is fetched before each of its steps. */
export class Lookahead {
  #bytes: Uint8Array = new Uint8Array(0);
  #at = 0;
  #ended = false;

  /** `step` is the most that the decoder reads between two looks at {@link low}. */
  constructor(readonly input: ChunkCursor, readonly step: number) {}

  get available(): number {
    return this.#bytes.length - this.#at;
  }

  /** Whether {@link fill} must come before the next step. */
  get low(): boolean {
    return !this.#ended && this.available < this.step;
  }

  async fill(): Promise<void> {
    if (!this.low) return;
    await this.input.read(this.#at);
    this.#bytes = await this.input.peek(2 * this.step);
    this.#at = 0;
    this.#ended = this.#bytes.length < 2 * this.step;
  }

  readByte(): number {
    if (this.#at < this.#bytes.length) return this.#bytes[this.#at++];
    throw new Error(this.#ended ? "unexpected end of file" : "a block is too long");
  }

  /** Takes from the input what was read, so that its offset says how far the decoder came. */
  async settle(): Promise<void> {
    await this.input.read(this.#at);
  }
}
