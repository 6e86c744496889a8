import type { SignaturePacket } from "openpgp";
import { concatBytes, reasonOf } from "../../base/mod.ts";
import { hashAlgorithmName, type OpenPgpSignature } from "../../header/mod.ts";
import type { Check } from "./check.ts";
import { keyPolicy, type Keyring, userIdOf } from "./keyring.ts";

type Signer = ReturnType<Keyring["signers"]>[number];
type Verdict = Pick<Check, "status" | "reason" | "warning" | "fingerprint" | "userId">;

const [MD5, SHA1, RIPEMD160] = [1, 2, 3];

/** How far a signer's clock may run ahead of ours. */
export const CLOCK_SKEW_SECONDS = 1800;

/**
 * The body as the library reads it. It lacks version 3, which differs from 4 only in its layout and
 * in what is hashed, so the same fields are laid out as version 4.
 */
function libraryBody({ version, body, type, keyAlgorithm, hashAlgorithm }: OpenPgpSignature) {
  if (version !== 3) return body;
  return concatBytes([
    Uint8Array.of(4, type, keyAlgorithm, hashAlgorithm, 0, 16),
    Uint8Array.of(5, 2, ...body.subarray(3, 7)),
    Uint8Array.of(9, 16, ...body.subarray(7, 15)),
    Uint8Array.of(0, 0),
    body.subarray(17),
  ]);
}

/** Has the library verify a signature against a finished digest. It throws on a mismatch. */
async function verifyDigest(
  signature: OpenPgpSignature,
  digest: Uint8Array,
  { part }: Signer,
): Promise<SignaturePacket> {
  const openpgp = await import("openpgp");
  const packet = new openpgp.SignaturePacket();
  packet.read(libraryBody(signature));
  // `hashed` is how the library's own streaming hands over a digest. Without it, it would hash the
  // empty data below, and the signature would fail.
  Object.assign(packet, { hashed: digest });
  await packet.verify(part.keyPacket, 0, new Uint8Array(), null as unknown as Date, true, {
    ...await keyPolicy(),
    rejectHashAlgorithms: new Set(),
    rejectMessageHashAlgorithms: new Set(),
  });
  return packet;
}

/** Why a signature that matches is still not to be trusted, if there is a reason. */
async function distrust(
  packet: SignaturePacket,
  { created, hashAlgorithm }: OpenPgpSignature,
  { key, part }: Signer,
  now: Date,
): Promise<string | undefined> {
  const made = created * 1000;
  if (made > +now + CLOCK_SKEW_SECONDS * 1000) return "it is dated in the future";
  if (made < +part.getCreationTime()) return "it is older than its key";
  if (+packet.getExpirationTime() <= +now) return "the signature has expired";
  if (hashAlgorithm === MD5 || hashAlgorithm === RIPEMD160) {
    return `${hashAlgorithmName(hashAlgorithm)} is too weak`;
  }
  try {
    const date = new Date(Math.max(+now, made));
    await key.getSigningKey(part.getKeyID(), date, undefined, await keyPolicy());
  } catch (error) {
    const reason = reasonOf(error);
    if (/key is revoked/.test(reason)) return "the key is revoked";
    if (/key is expired/.test(reason)) return "the key has expired";
    return `the key is not valid for signing (${reason})`;
  }
}

async function judgeSigner(
  signature: OpenPgpSignature,
  digest: Uint8Array,
  signer: Signer,
  now: Date,
): Promise<Verdict> {
  const who = { fingerprint: signer.key.getFingerprint(), userId: await userIdOf(signer.key) };
  const by = `by key ${signature.keyId}`;
  let packet;
  try {
    packet = await verifyDigest(signature, digest, signer);
  } catch (error) {
    const mismatch = /did not match|verification failed/.test(reasonOf(error));
    const cause = mismatch ? "the package is not what was signed" : reasonOf(error);
    return { ...who, status: "BAD", reason: `Bad signature ${by}: ${cause}` };
  }
  const doubt = await distrust(packet, signature, signer, now);
  if (doubt) return { ...who, status: "NOTTRUSTED", reason: `Untrusted signature ${by}: ${doubt}` };
  if (signature.hashAlgorithm !== SHA1) return { ...who, status: "OK" };
  return { ...who, status: "OK", warning: `The signature ${by} uses SHA1, which is weak` };
}

/** Judges a signature, given the digest of all that it covers. */
export async function judgeSignature(
  signature: OpenPgpSignature,
  digest: Uint8Array,
  keyring: Keyring,
  now: Date,
): Promise<Verdict> {
  const verdicts: Verdict[] = [];
  for (const signer of keyring.signers(signature)) {
    verdicts.push(await judgeSigner(signature, digest, signer, now));
  }
  return verdicts.find(({ status }) => status === "OK") ?? verdicts[0] ?? {
    status: "NOKEY",
    reason: `Missing key: the signer's key ${signature.keyId} is not in the keyring`,
  };
}
