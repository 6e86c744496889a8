import { reasonOf } from "../../base/mod.ts";
import {
  FileFlag,
  type FileInfo,
  filesOf,
  type Header,
  Tag,
  verifyColumns,
  VerifyFlag,
} from "../../header/mod.ts";
import { hashName, payloadKind } from "../../package/mod.ts";
import { FileState, Owners, RootTree } from "../tree/mod.ts";
import { capabilitiesMatch, type CapabilityReader } from "./capability_reader.ts";

/** What became of one file. */
export interface FileVerdict {
  file: FileInfo;
  /** `missing`, or the nine columns. */
  result: string;
  /** Why a missing file cannot be reached, unless it is simply not there. */
  reason?: string;
  failed: boolean;
}

/** What to leave out. */
export interface FileChecks {
  /** Bits of {@link VerifyFlag}. */
  omit: number;
  /** Whether a file is looked at. */
  wanted(file: FileInfo): boolean;
  /** Without it, capabilities are reported as unknown. */
  capabilities?: CapabilityReader;
}

const { DIGEST, SIZE, LINK, USER, GROUP, MTIME, MODE, RDEV, CAPS } = VerifyFlag;
const CAPS_UNKNOWN = 0x200;
const CONTENT = DIGEST | SIZE | MTIME;
const TYPE_BITS = 0o170000;
const READ_BYTES = 1 << 18;

function isDevice(mode: number): boolean {
  return (mode & TYPE_BITS) === 0o020000 || (mode & TYPE_BITS) === 0o060000;
}

/** Compares the files under a root with what headers say of them. */
export class FileVerifier {
  readonly #tree: RootTree;
  readonly #owners: Owners;
  readonly #checks: FileChecks;
  readonly #crypto: typeof import("node:crypto");
  readonly #buffer = new Uint8Array(READ_BYTES);

  private constructor(root: string, checks: FileChecks, crypto: typeof import("node:crypto")) {
    this.#tree = new RootTree(root);
    this.#owners = new Owners(this.#tree);
    this.#checks = checks;
    this.#crypto = crypto;
  }

  static async open(root: string, checks: FileChecks): Promise<FileVerifier> {
    return new FileVerifier(root, checks, await import("node:crypto"));
  }

  /** A verdict for each wanted file, in the header's order. */
  verify(header: Header): FileVerdict[] {
    this.#tree.forget();
    const hash = hashName(header.numbers(Tag.FILEDIGESTALGO)[0] ?? 1);
    return filesOf(header).filter(this.#checks.wanted).map((file) => {
      let bits = 0;
      try {
        if (file.state !== FileState.NOT_INSTALLED && file.state !== FileState.NET_SHARED) {
          bits = this.#differences(file, hash);
        }
      } catch (error) {
        const absent = error instanceof Deno.errors.NotFound;
        const optional = (file.flags & (FileFlag.GHOST | FileFlag.MISSINGOK)) !== 0;
        const reason = absent ? undefined : reasonOf(error);
        return { file, result: "missing", reason, failed: !optional };
      }
      const columns = verifyColumns(bits);
      const result = bits & CAPS_UNKNOWN ? `${columns.slice(0, -1)}?` : columns;
      return { file, result, failed: bits !== 0 };
    });
  }

  /** Throws where the file cannot be reached. */
  #differences(file: FileInfo, hash: string | undefined): number {
    const path = this.#tree.locate(file.path);
    let stat = Deno.lstatSync(path);
    if (file.state === FileState.REPLACED) return 0;
    if (stat.isSymlink && payloadKind(file.mode) === "directory") {
      stat = this.#linkedFolder(file, stat) ?? stat;
    }
    let tests = file.verifyFlags & ~this.#checks.omit;
    if (file.state === FileState.WRONG_COLOR) tests &= ~(CONTENT | RDEV);
    if (file.flags & FileFlag.GHOST) tests &= ~(CONTENT | LINK);
    if (!stat.isFile) tests &= ~(CONTENT | CAPS);
    tests &= stat.isSymlink ? ~MODE : ~LINK;

    const mode = stat.mode ?? 0;
    const modeBits = file.flags & FileFlag.GHOST ? 0o7777 : 0xffff;
    let bits = 0;
    if (stat.size !== file.size) bits |= SIZE;
    if ((mode ^ file.mode) & modeBits) bits |= MODE;
    if (Math.floor(Number(stat.mtime) / 1000) !== file.mtime) bits |= MTIME;
    if (isDevice(mode) || isDevice(file.mode)) {
      if ((mode ^ file.mode) & TYPE_BITS || ((stat.rdev ?? 0) ^ file.rdev) & 0xffff) bits |= RDEV;
    }
    if (tests & USER && stat.uid !== (this.#owners.find("user", file.user) ?? 0)) bits |= USER;
    if (tests & GROUP && stat.gid !== (this.#owners.find("group", file.group) ?? 0)) bits |= GROUP;
    bits &= tests;
    if (tests & DIGEST) bits |= this.#compareDigest(path, stat.size, file.digest, hash);
    if (tests & LINK) bits |= compareLink(path, file.linkTo);
    if (tests & CAPS) {
      const stored = this.#checks.capabilities?.read(path);
      const same = stored && capabilitiesMatch(stored, file.caps);
      if (!same) bits |= same === undefined ? CAPS_UNKNOWN : CAPS;
    }
    return bits;
  }

  /** A link may stand in for a folder, if root or the folder's owner made it. */
  #linkedFolder(file: FileInfo, link: Deno.FileInfo): Deno.FileInfo | undefined {
    try {
      const target = Deno.lstatSync(this.#tree.locateTarget(file.path));
      return target.isDirectory && (link.uid === 0 || link.uid === target.uid) ? target : undefined;
    } catch {
      return undefined;
    }
  }

  #compareDigest(
    path: string,
    length: number,
    expected: string,
    algorithm: string | undefined,
  ): number {
    if (expected === "") return DIGEST;
    if (algorithm === undefined) return VerifyFlag.UNREADABLE;
    try {
      using file = Deno.openSync(path);
      return this.#digest(file, length, algorithm) === expected.toLowerCase() ? 0 : DIGEST;
    } catch {
      return VerifyFlag.UNREADABLE;
    }
  }

  /** Most files fit in the buffer, and so need one read and no streaming hash. */
  #digest(file: Deno.FsFile, length: number, algorithm: string): string {
    const next = (): Uint8Array => this.#buffer.subarray(0, file.readSync(this.#buffer) ?? 0);
    let chunk = next();
    if (chunk.length === length && length < READ_BYTES) return this.#crypto.hash(algorithm, chunk);
    const hash = this.#crypto.createHash(algorithm);
    for (; chunk.length > 0; chunk = next()) hash.update(chunk);
    return hash.digest("hex");
  }
}

function compareLink(path: string, expected: string): number {
  try {
    return Deno.readLinkSync(path) === expected ? 0 : LINK;
  } catch {
    return VerifyFlag.LINK_UNREADABLE;
  }
}
