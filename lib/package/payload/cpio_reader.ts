import { decodeBytes } from "../../base/mod.ts";
import { ChunkCursor } from "./chunk_cursor.ts";
import { PayloadError } from "./payload_error.ts";

/** The longest name of an archive member, with its NUL. */
export const MAX_CPIO_NAME_BYTES = 65_536;
export const CPIO_TRAILER = "TRAILER!!!";

/** A member's header: a full one ("newc"), or rpm's stripped one, which points into the header. */
export type CpioMember =
  | { stripped: false; name: string; size: number; nlink: number }
  | { stripped: true; index: number };

/** Reads a cpio archive in order: {@link next}, then {@link expect} and any of the content. */
export class CpioReader {
  readonly #input: ChunkCursor;
  #unread = 0;
  #member = "";

  constructor(chunks: AsyncIterable<Uint8Array>) {
    this.#input = new ChunkCursor(chunks);
  }

  /** The next member, or nothing at the trailer. Content left unread is skipped. */
  async next(): Promise<CpioMember | undefined> {
    for await (const _ of this.content()) continue;
    await this.#align();
    const magic = decodeBytes(await this.#read(6));
    if (magic === "07070X") {
      const [index] = await this.#fields(1);
      await this.#align();
      return { stripped: true, index };
    }
    if (magic !== "070701" && magic !== "070702") throw this.damage("no cpio header starts here");
    const { 4: nlink, 6: size, 11: nameSize } = await this.#fields(13);
    if (nameSize < 2 || nameSize > MAX_CPIO_NAME_BYTES) {
      throw this.damage(`a name is said to have ${nameSize} bytes`);
    }
    const bytes = await this.#read(nameSize);
    if (bytes.indexOf(0) !== nameSize - 1) throw this.damage("a name has the wrong length");
    const name = decodeBytes(bytes.subarray(0, -1));
    if (name === CPIO_TRAILER && size === 0) {
      // The compressor's checksum comes last.
      for await (const _ of this.#input.rest()) continue;
      return undefined;
    }
    await this.#align();
    return { stripped: false, name, size, nlink };
  }

  /** Says how much content the current member has. */
  expect(name: string, size: number): void {
    this.#member = name;
    this.#unread = size;
  }

  async *content(): AsyncGenerator<Uint8Array> {
    while (this.#unread > 0) {
      const chunk = await this.#input.some(this.#unread);
      if (chunk.length === 0) throw this.damage(`it is truncated inside ${this.#member}`);
      this.#unread -= chunk.length;
      yield chunk;
    }
  }

  /** An error that says where the reading stands. */
  damage(what: string): PayloadError {
    const at = this.#input.offset;
    return new PayloadError(`The payload is damaged at byte ${at} of its archive: ${what}`);
  }

  close(): Promise<void> {
    return this.#input.close();
  }

  async #read(count: number): Promise<Uint8Array> {
    const bytes = await this.#input.read(count);
    if (bytes.length < count) throw this.damage("it is truncated before its trailer");
    return bytes;
  }

  #align(): Promise<Uint8Array> {
    return this.#read((4 - this.#input.offset % 4) % 4);
  }

  async #fields(count: number): Promise<number[]> {
    const text = decodeBytes(await this.#read(8 * count));
    if (!/^[0-9a-f]+$/i.test(text)) throw this.damage("a cpio header holds a bad number");
    return text.match(/.{8}/g)!.map((field) => parseInt(field, 16));
  }
}
