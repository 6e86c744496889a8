import { RpmkitError } from "../../base/mod.ts";
import {
  encodeHeader,
  fromBase64,
  type Header,
  HEADER_MAGIC,
  type OpenPgpSignature,
  parseOpenPgpSignature,
  Tag,
} from "../../header/mod.ts";
import { encodeSignatureSection } from "../write/signature_section.ts";

/** The tags for a signature of the header that rpm 4 reads: RSA's, and that of the other kinds. */
export const V4_TAGS: readonly number[] = [268, 267];

/** The same for a signature of header and payload. */
export const V3_TAGS: readonly number[] = [1002, 1005];

/** The tags that hold spare room, in v6 and v4 packages. */
const RESERVED_TAGS = [999, 1008];

/** The fields of a packet that a signer gave. */
export function checkedPacket(packet: Uint8Array): OpenPgpSignature {
  const fields = parseOpenPgpSignature(packet);
  if (fields?.type === 0) return fields;
  throw new RpmkitError("The signer did not give exactly one binary OpenPGP signature");
}

/** Which of {@link V4_TAGS} or {@link V3_TAGS} takes a signature. Newer kinds have none. */
export function legacyTag(
  tags: readonly number[],
  { version, keyAlgorithm }: OpenPgpSignature,
): number | undefined {
  if (version > 4) return undefined;
  if (keyAlgorithm === 1) return tags[0];
  return [17, 19, 22].includes(keyAlgorithm) ? tags[1] : undefined;
}

/** Whether the tags hold a signature by the same key with the same algorithms. */
export function holdsLike(
  signature: Header,
  tags: readonly number[],
  made: OpenPgpSignature,
): boolean {
  return tags.flatMap((tag) => signature.get(tag)?.values ?? []).some((value) => {
    const packet = typeof value === "string" ? fromBase64(value) : value;
    const old = packet instanceof Uint8Array ? parseOpenPgpSignature(packet) : undefined;
    return old?.keyId === made.keyId && old.keyAlgorithm === made.keyAlgorithm &&
      old.hashAlgorithm === made.hashAlgorithm;
  });
}

/** Removes every OpenPGP signature, and tells whether there was one. */
export function deleteSignatures(signature: Header): boolean {
  const held = [Tag.OPENPGP, ...V4_TAGS, ...V3_TAGS].filter((tag) => signature.has(tag));
  for (const tag of held) signature.delete(tag);
  return held.length > 0;
}

/** A signature header with magic and padding. Its spare room gives or takes to keep it at `size`. */
export function encodeSignature(signature: Header, size: number): Uint8Array {
  const reserved = RESERVED_TAGS.find((tag) => signature.bytes(tag));
  if (reserved) {
    const blob = encodeHeader(signature, { region: Tag.HEADERSIGNATURES });
    const room = signature.bytes(reserved)!.length + size - HEADER_MAGIC.length - blob.length;
    signature.set(reserved, new Uint8Array(Math.max(room, 1)), "bin");
  }
  return encodeSignatureSection(signature);
}
