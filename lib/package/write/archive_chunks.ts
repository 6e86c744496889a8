import { encodeText, fileError, RpmkitError } from "../../base/mod.ts";
import { FileFlag } from "../../header/mod.ts";
import type { Hasher } from "../digest.ts";
import { CPIO_TRAILER } from "../payload/cpio_reader.ts";
import type { FileList, ListedFile } from "./file_list.ts";

/** Every chunk but the last has this size, so the compressed bytes depend on the content alone. */
const CHUNK_BYTES = 1_048_576;

type Chunks = Generator<Uint8Array, void>;

function hex(number: number): string {
  return number.toString(16).padStart(8, "0");
}

/** `fields` are those of a "newc" header, up to the name's size. */
function cpioHeader(name: string, fields: number[]): Uint8Array {
  const nameSize = encodeText(name).length + 1;
  return encodeText(`070701${[...fields, nameSize, 0].map(hex).join("")}${name}\0`);
}

function memberHeader({ file, links }: ListedFile, size: number): Uint8Array {
  const { path, mode, mtime, rdev = 0 } = file;
  const fields = [links[0].index + 1, mode, 0, 0, links.length, mtime, size, 0, 0];
  return cpioHeader(path[0] === "/" ? `.${path}` : path, [...fields, rdev >> 8 & 255, rdev & 255]);
}

/** Gathers bytes in one buffer, and yields it whenever it is full. */
class ChunkBuffer {
  readonly #bytes = new Uint8Array(CHUNK_BYTES);
  #used = 0;

  *add(bytes: Uint8Array): Chunks {
    for (let at = 0; at < bytes.length;) {
      const part = bytes.subarray(at, at + CHUNK_BYTES - this.#used);
      this.#bytes.set(part, this.#used);
      at += part.length;
      this.#used += part.length;
      if (this.#used === CHUNK_BYTES) yield this.take();
    }
  }

  *align(): Chunks {
    const padding = -this.#used & 3;
    this.#bytes.fill(0, this.#used, this.#used += padding);
    if (this.#used === CHUNK_BYTES) yield this.take();
  }

  *addFile(path: string, size: number, hasher: Hasher): Chunks {
    let input: Deno.FsFile | undefined;
    try {
      input = Deno.openSync(path);
      let left = size;
      for (let count; left >= 0 && (count = input.readSync(this.#bytes.subarray(this.#used)));) {
        hasher.update(this.#bytes.subarray(this.#used, this.#used += count));
        left -= count;
        if (this.#used === CHUNK_BYTES) yield this.take();
      }
      if (left !== 0) {
        throw new RpmkitError("Its size changed while it was packaged", { place: { file: path } });
      }
    } catch (error) {
      throw error instanceof RpmkitError ? error : fileError(error, "read it", path);
    } finally {
      input?.close();
    }
  }

  take(): Uint8Array {
    const chunk = this.#bytes.subarray(0, this.#used);
    this.#used = 0;
    return chunk;
  }
}

/** Hard links come last, each set together. Ghosts are not stored. */
function archiveOrder(files: ListedFile[]): ListedFile[] {
  return [
    ...files.filter(({ file, links }) => links.length === 1 && !(file.flags & FileFlag.GHOST)),
    ...files.flatMap((it) => it.links.length > 1 && it.links[0] === it ? it.links : []),
  ];
}

/**
 * The cpio archive of some files. A chunk is valid until the next is asked for. Each file is read
 * once, and its digest is put in `digests` on the way.
 */
export function* archiveChunks(list: FileList, newHasher: () => Hasher, digests: string[]): Chunks {
  const buffer = new ChunkBuffer();
  for (const listed of archiveOrder(list.files)) {
    const { file, index, links, hasContent } = listed;
    const carries = links.at(-1) === listed;
    const size = carries ? listed.size : 0;
    yield* buffer.add(list.large ? encodeText(`07070X${hex(index)}`) : memberHeader(listed, size));
    yield* buffer.align();
    if (hasContent && carries) {
      if (file.source === undefined) throw new RpmkitError(`${file.path} has no content`);
      const hasher = newHasher();
      yield* buffer.addFile(file.source, size, hasher);
      const digest = hasher.hex();
      for (const link of links) digests[link.index] = digest;
    } else if (size > 0) yield* buffer.add(encodeText(file.linkTo!));
    yield* buffer.align();
  }
  yield* buffer.add(cpioHeader(CPIO_TRAILER, [0, 0, 0, 0, 1, 0, 0, 0, 0, 0, 0]));
  yield* buffer.align();
  const rest = buffer.take();
  if (rest.length > 0) yield rest;
}
