import {
  fromBase64,
  type Header,
  keyAlgorithmName,
  type OpenPgpSignature,
  parseOpenPgpSignature,
  signatureAlgorithms,
  Tag,
} from "../../header/mod.ts";
import { RpmkitError } from "../../base/mod.ts";
import { createHasher, hashName } from "../digest.ts";
import type { RpmPackage } from "../read_package.ts";
import { type Check, type CheckRange, type PendingCheck, rangeName } from "./check.ts";
import { judgeSignature } from "./judge_signature.ts";
import type { Keyring } from "./keyring.ts";

/** The most signatures that a package may have. Each costs a pass over the header. */
export const MAX_SIGNATURES = 64;

/** The signature header's own numbers for the signatures of header and payload. */
const [SIGNATURE_PGP, SIGNATURE_GPG] = [1002, 1005];

/** The distinct packets in some tags. A value that holds none gives an empty one. */
function packetsIn(header: Header, tags: number[]): Uint8Array[] {
  const packets = tags.flatMap((tag) => header.get(tag)?.values ?? [])
    .map((value) => typeof value === "string" ? fromBase64(value) : value)
    .map((value) => value instanceof Uint8Array ? value : new Uint8Array());
  return [...new Map(packets.map((packet) => [packet.toBase64(), packet])).values()];
}

/** What is hashed last (RFC 9580, section 5.2.4). */
function trailer({ version, signedFields }: OpenPgpSignature): Uint8Array {
  const n = signedFields.length;
  return version === 3
    ? new Uint8Array()
    : Uint8Array.of(version, 255, n >> 24, n >> 16, n >> 8, n);
}

async function start(
  packet: Uint8Array,
  range: CheckRange,
  headerBytes: Uint8Array,
  keyring: Keyring,
  now: Date,
): Promise<PendingCheck> {
  const signature = parseOpenPgpSignature(packet);
  const method = signature ? ` V${signature.version} ${signatureAlgorithms(signature)}` : "";
  const name = `${rangeName(range)} OpenPGP${method} signature`;
  const check = { kind: "signature", range, name, keyId: signature?.keyId } as const;
  const failed = (status: Check["status"], reason: string): PendingCheck => ({
    finish: () => ({ ...check, status, reason }),
  });
  if (!signature) {
    return failed("BAD", "Bad signature: it is no OpenPGP signature packet of version 3, 4 or 6");
  }
  const { keyAlgorithm, hashAlgorithm, keyId } = signature;
  const unknown = !keyAlgorithmName(keyAlgorithm)
    ? `public key algorithm ${keyAlgorithm}`
    : !hashName(hashAlgorithm) && `hash algorithm ${hashAlgorithm}`;
  if (unknown) {
    return failed(
      "UNSUPPORTED",
      `Unknown algorithm: the signature by key ${keyId} uses ${unknown}`,
    );
  }
  if (signature.type !== 0) {
    return failed("BAD", `Bad signature by key ${keyId}: it is not one of a binary document`);
  }
  const hasher = await createHasher(hashAlgorithm);
  hasher.update(signature.salt);
  hasher.update(headerBytes);
  return {
    update: range === "header" ? undefined : hasher.update,
    async finish() {
      hasher.update(signature.signedFields);
      hasher.update(trailer(signature));
      const digest = Uint8Array.fromHex(hasher.hex());
      return { ...check, ...await judgeSignature(signature, digest, keyring, now) };
    },
  };
}

/** Starts a check for each signature in a package. */
export function signatureChecks(
  { signature, headerBytes, name }: RpmPackage,
  keyring: Keyring,
  now: Date,
): Promise<PendingCheck[]> {
  const ofHeader = packetsIn(signature, [Tag.OPENPGP, Tag.RSAHEADER, Tag.DSAHEADER]);
  const ofPackage = packetsIn(signature, [SIGNATURE_PGP, SIGNATURE_GPG]);
  if (ofHeader.length + ofPackage.length > MAX_SIGNATURES) {
    throw new RpmkitError(`It has more than ${MAX_SIGNATURES} signatures`, {
      place: { file: name },
    });
  }
  return Promise.all([
    ...ofHeader.map((packet) => start(packet, "header", headerBytes, keyring, now)),
    ...ofPackage.map((packet) => start(packet, "package", headerBytes, keyring, now)),
  ]);
}
