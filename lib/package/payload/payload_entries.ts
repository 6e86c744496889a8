import { encodeText, RpmkitError } from "../../base/mod.ts";
import { FileFlag, type FileInfo, filesOf, Tag } from "../../header/mod.ts";
import { createHasher, hashName } from "../digest.ts";
import type { RpmPackage } from "../read_package.ts";
import { CpioReader } from "./cpio_reader.ts";
import { decompress } from "./decompress.ts";
import { memberName, type PayloadKind, payloadKind } from "./file_kind.ts";
import { PayloadError } from "./payload_error.ts";

const MD5 = 1;

/** A file as the header describes it, and its place in the header's arrays. */
export interface PayloadFile {
  file: FileInfo;
  index: number;
}

/** One file of a payload, under all its names. */
export interface PayloadEntry extends PayloadFile {
  kind: PayloadKind;
  /** Its hard links in the archive's order, ending with the file itself. */
  links: PayloadFile[];
  /**
   * A regular file's bytes. After the last it throws if the digest is wrong, which leaves later
   * entries readable; a {@link PayloadError} does not. Read it before the next entry, or not at all.
   */
  content(): AsyncGenerator<Uint8Array>;
}

export interface PayloadOptions {
  /** Leave the files' digests unchecked. */
  noDigest?: boolean;
  /** Sees the decompressed archive as it is read. */
  tap?: (chunk: Uint8Array) => void;
}

async function* archiveOf(pkg: RpmPackage, { tap }: PayloadOptions): AsyncGenerator<Uint8Array> {
  const format = pkg.header.string(Tag.PAYLOADFORMAT) ?? "cpio";
  if (format !== "cpio") throw new PayloadError(`The payload's format is ${format}, not cpio`);
  const compressor = pkg.header.string(Tag.PAYLOADCOMPRESSOR);
  for await (const chunk of decompress(pkg.reader.rest(), compressor)) {
    tap?.(chunk);
    yield chunk;
  }
}

/** Names that share one file, of which only the last in the archive has the content. */
interface LinkSet {
  toCome: number;
  waiting: PayloadFile[];
}

function linkSetsOf(files: readonly FileInfo[]): (LinkSet | undefined)[] {
  const sets = new Map<string, LinkSet>();
  return files.map((file) => {
    if (payloadKind(file.mode) !== "file" || file.flags & FileFlag.GHOST || !file.inode) {
      return undefined;
    }
    const key = `${file.device} ${file.inode}`;
    const set = sets.get(key) ?? { toCome: 0, waiting: [] };
    sets.set(key, set);
    set.toCome++;
    return set;
  });
}

async function* checked(
  chunks: AsyncIterable<Uint8Array>,
  links: PayloadFile[],
  algorithm: number,
  place: { file: string },
): AsyncGenerator<Uint8Array> {
  const files = links.map(({ file }) => file).filter((file) => file.digest);
  if (files.length === 0) return yield* chunks;
  if (!hashName(algorithm)) {
    throw new PayloadError(`Unknown file digest algorithm ${algorithm}. Pass --nofiledigest`);
  }
  const hasher = await createHasher(algorithm);
  for await (const chunk of chunks) {
    hasher.update(chunk);
    yield chunk;
  }
  const actual = hasher.hex();
  const bad = files.find((file) => file.digest.toLowerCase() !== actual);
  if (!bad) return;
  const message = `${bad.path} is damaged: its digest is ${actual}, the header's is ${bad.digest}`;
  throw new RpmkitError(message, { place });
}

/**
 * The files of a package whose reader stands at the payload, in the archive's order. All metadata
 * comes from the header. The archive must hold each of its files but the ghosts, once, and no other.
 */
export async function* payloadEntries(
  pkg: RpmPackage,
  options: PayloadOptions = {},
): AsyncGenerator<PayloadEntry> {
  const place = { file: pkg.name };
  const files = filesOf(pkg.header);
  const algorithm = pkg.header.number(Tag.FILEDIGESTALGO) || MD5;
  const indexes = new Map(files.map((file, index) => [memberName(file.path), index]));
  const sets = linkSetsOf(files);
  const seen = new Set<number>();
  const cpio = new CpioReader(archiveOf(pkg, options));
  const placed = (error: unknown): unknown => {
    if (error instanceof RpmkitError) error.place ??= place;
    return error;
  };
  try {
    for (let member; (member = await cpio.next());) {
      const index = member.stripped ? member.index : indexes.get(memberName(member.name)) ?? -1;
      const file = files[index];
      if (!file) {
        const name = member.stripped ? `file number ${index}` : JSON.stringify(member.name);
        throw cpio.damage(`${name} is not in the header`);
      }
      if (seen.has(index)) throw cpio.damage(`${file.path} comes twice`);
      seen.add(index);

      const set = sets[index];
      const bare = member.stripped || (member.size === 0 && member.nlink > 1);
      if (set && --set.toCome > 0 && bare) {
        set.waiting.push({ file, index });
        continue;
      }
      const links = [...set?.waiting.splice(0) ?? [], { file, index }];
      const kind = payloadKind(file.mode);
      const implied = kind === "file"
        ? file.size
        : kind === "symlink"
        ? encodeText(file.linkTo).length
        : 0;
      const size = member.stripped ? implied : member.size;
      const odd = kind === "file" && links.find((link) => link.file.size !== size)?.file;
      if (odd) throw cpio.damage(`${odd.path} has ${size} bytes, and ${odd.size} in the header`);
      cpio.expect(file.path, size);

      const content = async function* (): AsyncGenerator<Uint8Array> {
        if (kind !== "file") return;
        try {
          yield* checked(cpio.content(), options.noDigest ? [] : links, algorithm, place);
        } catch (error) {
          throw placed(error);
        }
      };
      yield { file, index, kind, links, content };
    }
    for (const index of indexes.values()) {
      const missing = !seen.has(index) || sets[index]?.waiting.length;
      if (missing && !(files[index].flags & FileFlag.GHOST)) {
        throw cpio.damage(`it ends without ${files[index].path}`);
      }
    }
  } catch (error) {
    throw placed(error);
  } finally {
    await cpio.close();
  }
}
