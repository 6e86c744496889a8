import { concatBytes } from "../../base/mod.ts";
import { encodeHeader, type Header, HEADER_MAGIC, Tag } from "../../header/mod.ts";

/** A signature header as it stands in a package file: with its magic, padded to 8 bytes. */
export function encodeSignatureSection(signature: Header): Uint8Array {
  const blob = encodeHeader(signature, { region: Tag.HEADERSIGNATURES });
  return concatBytes([HEADER_MAGIC, blob, new Uint8Array(-blob.length & 7)]);
}
