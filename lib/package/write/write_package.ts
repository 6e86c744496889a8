import { AtomicFile, concatBytes, fileError, RpmkitError, writeAll } from "../../base/mod.ts";
import { encodeHeader, Header, HEADER_MAGIC, Tag } from "../../header/mod.ts";
import { type Hasher, hashName } from "../digest.ts";
import { archiveChunks } from "./archive_chunks.ts";
import { type Compression, openCompressor } from "./compression.ts";
import { type FileList, listFiles, MAX_SHORT_SIZE, setFileTags } from "./file_list.ts";
import { encodeLead } from "./lead.ts";
import type { PackageFile, PackageFormat } from "./package_file.ts";
import { encodeSignatureSection } from "./signature_section.ts";

const SHA256 = 8;
const MD5 = 1;
/** The room left in the signature header, so that signing need not move the payload. */
const RESERVED_BYTES = 4128;
/** More than an archive needs for a member's header and padding, beyond its name. */
const MEMBER_BYTES = 128;
const READ_BYTES = 1_048_576;

/** How to write a package. */
export interface WritePackageOptions {
  format: PackageFormat;
  compression: Compression;
  /** OpenPGP's number for the files' digest algorithm. The default is SHA-256. */
  digestAlgorithm?: number;
  /** Stops the writing, and leaves no file. */
  signal?: AbortSignal;
}

type NewHasher = (name: string) => Hasher;

/** The size and digests of a stream. */
class Measure {
  size = 0;
  readonly #hashers: Hasher[];

  constructor(format: PackageFormat, newHasher: NewHasher) {
    this.#hashers = (format === 6 ? ["sha256", "sha512", "sha3-256"] : ["sha256"]).map(newHasher);
  }

  update(bytes: Uint8Array): void {
    this.size += bytes.length;
    for (const hasher of this.#hashers) hasher.update(bytes);
  }

  /** Ends the measuring. `suffix` is `ALT` for the uncompressed payload. */
  store(header: Header, suffix: "" | "ALT"): void {
    const [sha256, sha512, sha3] = this.#hashers.map((hasher) => hasher.hex());
    header.set(Tag[`PAYLOADSHA256${suffix}`], sha256, "argv");
    if (!sha512) return;
    header.set(Tag[`PAYLOADSHA512${suffix}`], sha512, "string")
      .set(Tag[`PAYLOADSHA3_256${suffix}`], sha3, "string")
      .set(Tag[`PAYLOADSIZE${suffix}`], this.size);
  }
}

/** One package on its way to a file. */
class PackageWriter {
  readonly #algorithm: string;
  /** Whether the v4 signature has 64-bit sizes. That must be settled before they are known. */
  #long = false;

  constructor(
    readonly header: Header,
    readonly list: FileList,
    readonly options: WritePackageOptions,
    readonly newHasher: NewHasher,
  ) {
    const { format, compression, digestAlgorithm = SHA256 } = options;
    const algorithm = hashName(digestAlgorithm);
    if (!algorithm || format === 6 && newHasher(algorithm).hex().length < 64) {
      throw new RpmkitError(
        `A v${format} package cannot have file digest algorithm ${digestAlgorithm}`,
      );
    }
    this.#algorithm = algorithm;
    setFileTags(header, list, format);
    header.set(Tag.PAYLOADFORMAT, "cpio").set(Tag.PAYLOADFLAGS, compression.flags);
    if (compression.compressor) header.set(Tag.PAYLOADCOMPRESSOR, compression.compressor);
    if (digestAlgorithm !== MD5) header.set(Tag.FILEDIGESTALGO, digestAlgorithm);
    header.set(format === 6 ? Tag.RPMFORMAT : Tag.PAYLOADSHA256ALGO, format === 6 ? 6 : SHA256);
    const garbled = header.tags().flatMap((tag) => header.strings(tag))
      .find((text) => !text.isWellFormed());
    if (garbled === undefined) header.set(Tag.ENCODING, "utf-8");
    else if (format === 6) {
      throw new RpmkitError(`A v6 package holds only UTF-8 text, which this is not: ${garbled}`);
    }
  }

  /**
   * The headers hold the payload's digests, but their size does not depend on them. So the payload
   * is written first, at its final place, and the headers are then put before it.
   */
  async writeTo(file: Deno.FsFile): Promise<void> {
    const { header, list, newHasher, options: { format, compression, signal } } = this;
    const measure = () => new Measure(format, newHasher);
    const blank = newHasher(this.#algorithm).hex();
    const digests = list.files.map(({ hasContent }) => hasContent ? blank : "");
    const draft = this.#encodeHeader(digests, measure(), measure());
    const names = list.files.reduce(
      (sum, { file }) => sum + 3 * file.path.length + MEMBER_BYTES,
      0,
    );
    // Data that does not compress grows by less than a hundredth.
    this.#long = (list.totalSize + names + draft.length) * 1.01 >= MAX_SHORT_SIZE;
    const lead = encodeLead(header, format);
    const start = lead.length + this.#encodeSignature(draft, 0, 0, []).length + draft.length;

    file.seekSync(start, Deno.SeekMode.Start);
    const [archive, payload] = [measure(), measure()];
    const compressor = await openCompressor(compression, (bytes) => {
      payload.update(bytes);
      writeAll(file, bytes);
    });
    try {
      for (const chunk of archiveChunks(list, () => newHasher(this.#algorithm), digests)) {
        archive.update(chunk);
        await compressor.write(chunk);
        signal?.throwIfAborted();
      }
      await compressor.end();
    } finally {
      compressor.close();
    }

    const final = this.#encodeHeader(digests, payload, archive);
    const signature = this.#encodeSignature(
      final,
      payload.size,
      archive.size,
      readFrom(file, start),
    );
    const front = concatBytes([lead, signature, final]);
    if (front.length !== start) throw new Error("The headers changed size");
    file.seekSync(0, Deno.SeekMode.Start);
    writeAll(file, front);
  }

  #encodeHeader(digests: string[], payload: Measure, archive: Measure): Uint8Array {
    this.header.set(Tag.FILEDIGESTS, digests);
    payload.store(this.header, "");
    archive.store(this.header, "ALT");
    return concatBytes([HEADER_MAGIC, encodeHeader(this.header, { region: Tag.HEADERIMMUTABLE })]);
  }

  #encodeSignature(
    header: Uint8Array,
    payloadSize: number,
    archiveSize: number,
    payload: Iterable<Uint8Array>,
  ): Uint8Array {
    const hashed = (name: string) => {
      const hasher = this.newHasher(name);
      hasher.update(header);
      return hasher;
    };
    const reserved = new Uint8Array(RESERVED_BYTES);
    const signature = new Header().set(Tag.SHA256HEADER, hashed("sha256").hex());
    if (this.options.format === 6) {
      signature.set(V6.SHA3_256, hashed("sha3-256").hex(), "string").set(
        V6.RESERVED,
        reserved,
        "bin",
      );
      return encodeSignatureSection(signature);
    }
    const md5 = hashed("md5");
    for (const chunk of payload) md5.update(chunk);
    const type = this.#long ? "int64" : "int32";
    signature.set(Tag.SHA1HEADER, hashed("sha1").hex())
      .set(this.#long ? V4.LONGSIZE : V4.SIZE, header.length + payloadSize, type)
      .set(this.#long ? V4.LONGARCHIVESIZE : V4.ARCHIVESIZE, archiveSize, type)
      .set(V4.MD5, Uint8Array.fromHex(md5.hex()), "bin")
      .set(V4.RESERVED, reserved, "bin");
    return encodeSignatureSection(signature);
  }
}

/** The signature header's own tag numbers. */
const V4 = {
  LONGSIZE: 270,
  LONGARCHIVESIZE: 271,
  SIZE: 1000,
  MD5: 1004,
  ARCHIVESIZE: 1007,
  RESERVED: 1008,
};
const V6 = { SHA3_256: 279, RESERVED: 999 };

function* readFrom(file: Deno.FsFile, start: number): Generator<Uint8Array> {
  const buffer = new Uint8Array(READ_BYTES);
  file.seekSync(start, Deno.SeekMode.Start);
  for (let count; (count = file.readSync(buffer));) yield buffer.subarray(0, count);
}

/**
 * Writes a package, which takes its name only when complete. `header` describes the package; the
 * file and payload tags are added to a copy. `files` must be sorted
 * by path. Their content is streamed.
 */
export async function writePackage(
  path: string,
  header: Header,
  files: readonly PackageFile[],
  options: WritePackageOptions,
): Promise<void> {
  const { createHash } = await import("node:crypto");
  const newHasher = (name: string): Hasher => {
    const hash = createHash(name);
    return { update: (bytes) => void hash.update(bytes), hex: () => hash.digest("hex") };
  };
  const list = listFiles(files, options.format);
  const writer = new PackageWriter(header.clone(), list, options, newHasher);
  const output = new AtomicFile(path);
  try {
    await writer.writeTo(output.file);
    output.commit();
  } catch (error) {
    if (error instanceof RpmkitError || options.signal?.aborted) throw error;
    throw fileError(error, "write it", path);
  } finally {
    output.discard();
  }
}
