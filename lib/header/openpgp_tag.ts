import { fromBase64 } from "./format/armor.ts";
import type { Header, Value } from "./header.ts";
import { parseOpenPgpSignature, signatureAlgorithms } from "./openpgp_signature.ts";
import { Tag } from "./tag.ts";

/** The OPENPGP tag: each signature once, in base64, those of the legacy tags last. */
export function openPgpSignatures(header: Header): string[] {
  const legacy = [Tag.RSAHEADER, Tag.DSAHEADER, Tag.SIGPGP, Tag.SIGGPG]
    .flatMap((tag) => header.bytes(tag)?.toBase64() ?? []);
  const stored = header.strings(Tag.OPENPGP);
  const seen = stored.map((text) => text.replace(/\s/g, ""));
  return [...stored, ...legacy.filter((text) => !seen.includes(text))];
}

/** The `:pgpsig` format, of a signature as a blob or in base64. */
export function summarizeSignature(value: Value, formatTime: (seconds: number) => string): string {
  const bytes = typeof value === "string" ? fromBase64(value) : value;
  if (bytes === undefined) return "(not base64)";
  if (!(bytes instanceof Uint8Array)) return "(not a blob)";
  const signature = parseOpenPgpSignature(bytes);
  if (!signature) return "(not an OpenPGP signature)";
  const { created, keyId } = signature;
  return `${signatureAlgorithms(signature)}, ${formatTime(created)}, Key ID ${keyId}`;
}
