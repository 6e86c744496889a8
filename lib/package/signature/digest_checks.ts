import { decodeHeader, type Header, HEADER_MAGIC, Tag } from "../../header/mod.ts";
import { createHasher } from "../digest.ts";
import type { RpmPackage } from "../read_package.ts";
import { type Check, type CheckRange, type PendingCheck, rangeName } from "./check.ts";

/** The signature header's own number for the MD5 digest of header and payload. */
const SIGNATURE_MD5 = 1004;

/** The digest that a tag states, in hexadecimal. One of the wrong type matches nothing. */
function stated(header: Header, tag: number): string | undefined {
  if (!header.has(tag)) return undefined;
  const text = header.bytes(tag)?.toHex() ?? header.string(tag) ?? "";
  return /^[0-9a-f]+$/i.test(text) ? text.toLowerCase() : "(malformed)";
}

function compare(range: CheckRange, label: string, expected: string, actual: string): Check {
  const check = { kind: "digest", range, name: `${rangeName(range)} ${label} digest` } as const;
  if (expected === actual) return { ...check, status: "OK" };
  const reason = `The ${range} is damaged: its ${label} digest does not match`;
  return { ...check, status: "BAD", reason, expected, actual };
}

/**
 * Starts a check for each digest in a package. An ALT digest is that of the uncompressed payload:
 * it stands in for the other where the payload is stored uncompressed.
 */
export async function digestChecks(pkg: RpmPackage): Promise<PendingCheck[]> {
  const { signature } = pkg;
  // Only what the header itself stores is signed, not what was merged in from the signature.
  const header = decodeHeader(pkg.headerBytes.subarray(HEADER_MAGIC.length), pkg.name);
  const digests: [CheckRange, string, Header, number, number?][] = [
    ["header", "SHA3-256", signature, Tag.SHA3_256HEADER],
    ["header", "SHA256", signature, Tag.SHA256HEADER],
    ["header", "SHA1", signature, Tag.SHA1HEADER],
    ["payload", "SHA3-256", header, Tag.PAYLOADSHA3_256, Tag.PAYLOADSHA3_256ALT],
    ["payload", "SHA512", header, Tag.PAYLOADSHA512, Tag.PAYLOADSHA512ALT],
    ["payload", "SHA256", header, Tag.PAYLOADSHA256, Tag.PAYLOADSHA256ALT],
    ["package", "MD5", signature, SIGNATURE_MD5],
  ];
  const checks: PendingCheck[] = [];
  for (const [range, algorithm, source, tag, altTag] of digests) {
    const plain = stated(source, tag);
    const alt = altTag === undefined ? undefined : stated(source, altTag);
    const expected = plain ?? alt;
    if (expected === undefined) continue;
    const hasher = await createHasher(algorithm.toLowerCase());
    if (range !== "payload") hasher.update(pkg.headerBytes);
    checks.push({
      update: range === "header" ? undefined : hasher.update,
      finish() {
        const actual = hasher.hex();
        return alt !== undefined && (plain === undefined || actual === alt && actual !== plain)
          ? compare(range, `${algorithm} ALT`, alt, actual)
          : compare(range, algorithm, expected, actual);
      },
    });
  }
  return checks;
}
