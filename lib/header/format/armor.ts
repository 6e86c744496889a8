/** The bytes that a base64 text stands for, or undefined where it is not base64. */
export function fromBase64(text: string): Uint8Array | undefined {
  try {
    return Uint8Array.fromBase64(text, { lastChunkHandling: "strict" });
  } catch {
    return undefined;
  }
}

/** Base64 in lines of 64 characters, each with its newline. */
export function base64Lines(bytes: Uint8Array): string {
  return bytes.toBase64().replace(/.{1,64}/g, "$&\n");
}

/** The checksum of RFC 4880, section 6.1. */
function crc24(bytes: Uint8Array): Uint8Array {
  let crc = 0xb704ce;
  for (const byte of bytes) {
    crc ^= byte << 16;
    for (let bit = 0; bit < 8; bit++) crc = crc & 0x800000 ? crc << 1 ^ 0x1864cfb : crc << 1;
  }
  return Uint8Array.of(crc >> 16, crc >> 8, crc);
}

/** OpenPGP's ASCII armor. It is here because query formats cannot wait for a library to load. */
export function armor(bytes: Uint8Array, kind: "SIGNATURE" | "PUBLIC KEY BLOCK"): string {
  const body = `${base64Lines(bytes)}=${base64Lines(crc24(bytes))}`;
  return `-----BEGIN PGP ${kind}-----\n\n${body}-----END PGP ${kind}-----\n`;
}
