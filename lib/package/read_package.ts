import { RpmkitError } from "../base/mod.ts";
import { decodeHeader, type Header, HEADER_MAGIC, headerSize, Tag } from "../header/mod.ts";
import type { ByteReader } from "./byte_reader.ts";
import { mergeSignature } from "./merge_signature.ts";
import { upgradeHeader } from "./upgrade_header.ts";

/** A package file, read as far as its payload. */
export interface RpmPackage {
  /** What messages call it. */
  name: string;
  /** The first 96 bytes. */
  lead: Uint8Array;
  /** The signature header, under its own tag numbers. */
  signature: Header;
  /** The signature header with its magic, and without the padding after it. */
  signatureBytes: Uint8Array;
  /** The main header as a query sees it: with the signature's tags, and v3's brought up to date. */
  header: Header;
  /** The main header as stored, with its magic. Header digests and signatures cover these bytes. */
  headerBytes: Uint8Array;
  payloadOffset: number;
  /** It stands at the payload. Whoever opened it closes it. */
  reader: ByteReader;
}

const LEAD_SIZE = 96;

/** The lead's signature type that means a header follows. Packages before rpm 2.1 have others. */
const SIGNATURE_IN_HEADER = 5;

/** Whether a file that starts with these bytes, four at least, is a package. */
export function isPackage(start: Uint8Array): boolean {
  return start[0] === 0xed && start[1] === 0xab && start[2] === 0xee && start[3] === 0xdb;
}

function refuse(name: string, message: string): RpmkitError {
  return new RpmkitError(message, { place: { file: name } });
}

function truncated(name: string, part: string, end: number, needed: number): RpmkitError {
  return refuse(
    name,
    `The package is truncated at byte ${end}: its ${part} needs ${needed - end} more bytes`,
  );
}

function checkLead(lead: Uint8Array, name: string): void {
  if (!isPackage(lead)) {
    throw refuse(name, `Not an RPM package${lead.length === 0 ? ": the file is empty" : ""}`);
  }
  if (lead.length < LEAD_SIZE) throw truncated(name, "lead", lead.length, LEAD_SIZE);
  if (lead[4] < 3 || lead[4] > 4) {
    throw refuse(name, `The lead gives the unsupported format version ${lead[4]} at byte 4`);
  }
  const type = lead[78] << 8 | lead[79];
  if (type !== SIGNATURE_IN_HEADER) {
    throw refuse(name, `The lead gives the unsupported signature type ${type} at byte 78`);
  }
}

async function readHeader(
  reader: ByteReader,
  name: string,
  part: string,
): Promise<{ bytes: Uint8Array; header: Header }> {
  const start = reader.offset;
  const magic = HEADER_MAGIC.length;
  const intro = await reader.peek(magic + 8);
  if (intro.length < magic + 8) {
    throw truncated(name, part, start + intro.length, start + magic + 8);
  }
  if (HEADER_MAGIC.some((byte, i) => intro[i] !== byte)) {
    throw refuse(name, `The ${part} is damaged at byte ${start}: its magic number is wrong`);
  }
  const place = { part, offset: start + magic };
  const size = magic + headerSize(intro.subarray(magic), name, place);
  const bytes = await reader.read(size);
  if (bytes.length < size) throw truncated(name, part, reader.offset, start + size);
  return { bytes, header: decodeHeader(bytes.subarray(magic), name, place) };
}

/** Checks one digest of the header: the first of these that the signature holds. */
function checkDigest(pkg: RpmPackage): void {
  const digests = [
    [Tag.SHA256HEADER, "sha256"],
    [Tag.SHA3_256HEADER, "sha3-256"],
    [Tag.SHA1HEADER, "sha1"],
  ] as const;
  const [tag, algorithm] = digests.find(([tag]) => pkg.signature.has(tag)) ?? [];
  if (!tag || !algorithm) return;
  // Over thousands of packages, an `await import` for each costs more than its digest.
  const actual = process.getBuiltinModule("node:crypto").hash(algorithm, pkg.headerBytes);
  const expected = pkg.signature.string(tag);
  if (actual === expected?.toLowerCase()) return;
  const range = `${pkg.payloadOffset - pkg.headerBytes.length} to ${pkg.payloadOffset - 1}`;
  throw refuse(
    pkg.name,
    `The header is damaged in bytes ${range}: its ${algorithm.toUpperCase()} digest is ` +
      `${actual}, and should be ${JSON.stringify(expected ?? "")}`,
  );
}

/** Reads a package's lead and headers, and no further. `digest: false` skips the header's digest. */
export async function readPackage(
  reader: ByteReader,
  name: string = reader.name,
  { digest = true }: { digest?: boolean } = {},
): Promise<RpmPackage> {
  const lead = await reader.read(LEAD_SIZE);
  checkLead(lead, name);
  const { bytes: signatureBytes, header: signature } = await readHeader(reader, name, "signature");
  await reader.read(-signatureBytes.length & 7);
  const { bytes: headerBytes, header } = await readHeader(reader, name, "header");
  const payloadOffset = reader.offset;
  const pkg = { name, lead, signature, signatureBytes, header, headerBytes, payloadOffset, reader };
  if (digest) checkDigest(pkg);
  mergeSignature(header, signature);
  upgradeHeader(header, lead[7] === 1);
  return pkg;
}
