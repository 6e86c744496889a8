import { Tag } from "../../header/mod.ts";
import type { RpmPackage } from "../read_package.ts";
import type { Check, CheckRange } from "./check.ts";
import { digestChecks } from "./digest_checks.ts";
import type { Keyring } from "./keyring.ts";
import { signatureChecks } from "./signature_checks.ts";

/** What {@link verifyPackage} checks. */
export interface VerifyOptions {
  /** Whether digests are checked, and needed. The default is true. */
  digests?: boolean;
  /** Whether signatures are checked, and needed. The default is true. */
  signatures?: boolean;
  /** The time at which keys must be valid. */
  now?: Date;
}

/** All that was checked, in rpm's order. `ok` means that every check is OK. */
export interface Verification {
  ok: boolean;
  checks: Check[];
}

/** The signature header's own number for the size of header and payload. */
const SIGNATURE_SIZE = 1000;

/** A NOTFOUND check for each part of the package that nothing vouches for. */
function gaps(checks: Check[], digests: boolean, signatures: boolean): Check[] {
  const found: Check[] = [];
  const covered = (kind: Check["kind"], range: CheckRange): boolean =>
    checks.some((check) => check.kind === kind && [range, "package"].includes(check.range));
  const lacks = (kind: Check["kind"], range: CheckRange, name: string, reason: string): number =>
    found.push({ kind, range, name, status: "NOTFOUND", reason });
  if (digests && !covered("digest", "header")) {
    lacks("digest", "header", "Header SHA256 digest", "The header has no digest");
  }
  if (digests && !covered("digest", "payload")) {
    lacks("digest", "payload", "Payload SHA256 digest", "The payload has no digest");
  }
  if (!signatures) return found;
  // A header's signature reaches the payload only through a digest inside that header.
  const linked = checks.some(({ range }) => range === "payload");
  if (!covered("signature", "header")) {
    lacks("signature", "header", "Header OpenPGP signature", "The package is not signed");
  } else if (digests && !linked && !covered("signature", "payload")) {
    lacks("signature", "package", "Legacy OpenPGP signature", "No signature covers the payload");
  }
  return found;
}

/** Says so where the file ends before the size that it states. */
function shortfall(pkg: RpmPackage, payloadSize: number): string | undefined {
  const both = pkg.signature.number(Tag.LONGSIGSIZE) ?? pkg.signature.number(SIGNATURE_SIZE);
  const stated = both === undefined
    ? pkg.header.number(Tag.PAYLOADSIZE) ?? 0
    : both - pkg.headerBytes.length;
  if (payloadSize >= stated) return undefined;
  const [end, size] = [pkg.payloadOffset + payloadSize, pkg.payloadOffset + stated];
  return `The file is truncated: it ends in the payload, at byte ${end} of ${size}`;
}

/**
 * Checks a package's digests and signatures, in one pass over the payload that its reader has yet
 * to give. Both header and payload must be covered, and every signature must be good.
 */
export async function verifyPackage(
  pkg: RpmPackage,
  keyring: Keyring,
  { digests = true, signatures = true, now = new Date() }: VerifyOptions = {},
): Promise<Verification> {
  const pending = [
    ...signatures ? await signatureChecks(pkg, keyring, now) : [],
    ...digests ? await digestChecks(pkg) : [],
  ];
  let truncated;
  if (pending.some(({ update }) => update)) {
    let size = 0;
    for await (const chunk of pkg.reader.rest()) {
      size += chunk.length;
      for (const { update } of pending) update?.(chunk);
    }
    truncated = shortfall(pkg, size);
  }
  const checks: Check[] = [];
  for (const { finish } of pending) {
    const check = await finish();
    if (truncated && check.actual && check.range !== "header") check.reason = truncated;
    checks.push(check);
  }
  checks.push(...gaps(checks, digests, signatures));
  const order = ({ range, kind }: Check): number =>
    ["header", "payload", "package"].indexOf(range) * 2 + Number(kind === "digest");
  checks.sort((a, b) => order(a) - order(b));
  return { ok: checks.length > 0 && checks.every(({ status }) => status === "OK"), checks };
}
