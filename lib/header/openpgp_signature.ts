import { hashAlgorithmName } from "./format/flag_names.ts";

/** The fields of an OpenPGP signature packet (RFC 9580, section 5.2). Nothing is verified. */
export interface OpenPgpSignature {
  version: number;
  /** What is signed. 0 is a binary document. */
  type: number;
  keyAlgorithm: number;
  hashAlgorithm: number;
  /** Seconds since 1970. */
  created: number;
  /** The signer's 16 hexadecimal digits, or zeros where the packet names none. */
  keyId: string;
  /** The signer's fingerprint, which older packets lack. */
  fingerprint?: string;
  /** The packet without its tag and length. */
  body: Uint8Array;
  /** The part of the body that the signature covers. */
  signedFields: Uint8Array;
  /** What is hashed before the data. It is empty before version 6. */
  salt: Uint8Array;
}

/** Reads fields in order, and throws a RangeError past the end. */
class Fields {
  at = 0;

  constructor(readonly bytes: Uint8Array) {}

  get left(): number {
    return this.bytes.length - this.at;
  }

  take(length: number): Uint8Array {
    if (length > this.left) throw new RangeError("The packet is cut short");
    return this.bytes.subarray(this.at, this.at += length);
  }

  number(length: number): number {
    return this.take(length).reduce((sum, byte) => sum * 256 + byte, 0);
  }

  /** A length of one, two or five bytes. */
  length(): number {
    const first = this.number(1);
    if (first < 192) return first;
    return first === 255 ? this.number(4) : (first - 192) * 256 + this.number(1) + 192;
  }
}

/** The body of the one signature packet that the bytes must hold. */
function packetBody(bytes: Uint8Array): Uint8Array | undefined {
  const packet = new Fields(bytes);
  const tag = packet.number(1);
  let length;
  if (tag === 0xc2) length = packet.length();
  else if (tag >= 0x88 && tag <= 0x8a) length = packet.number(1 << (tag & 3));
  else if (tag === 0x8b) length = packet.left;
  return length === packet.left ? packet.take(length) : undefined;
}

/** The first subpacket of each type. */
function subpackets(area: Uint8Array): Map<number, Uint8Array> {
  const found = new Map<number, Uint8Array>();
  for (const fields = new Fields(area); fields.left > 0;) {
    const subpacket = new Fields(fields.take(fields.length()));
    const type = subpacket.number(1) & 0x7f;
    if (!found.has(type)) found.set(type, subpacket.take(subpacket.left));
  }
  return found;
}

function readBody(body: Uint8Array): OpenPgpSignature | undefined {
  const fields = new Fields(body);
  const version = fields.number(1);
  const common = { version, body, salt: new Uint8Array() };
  if (version === 3 && fields.number(1) === 5) {
    return {
      ...common,
      signedFields: body.subarray(2, 7),
      type: fields.number(1),
      created: fields.number(4),
      keyId: fields.take(8).toHex(),
      keyAlgorithm: fields.number(1),
      hashAlgorithm: fields.number(1),
    };
  }
  if (version !== 4 && version !== 6) return undefined;
  const [type, keyAlgorithm, hashAlgorithm] = fields.take(3);
  const area = () => subpackets(fields.take(fields.number(version === 6 ? 4 : 2)));
  const signed = area();
  const signedFields = body.subarray(0, fields.at);
  const unsigned = area();
  fields.take(2);
  const fingerprint = (signed.get(33) ?? unsigned.get(33))?.subarray(1).toHex();
  const shortened = fingerprint?.length === 40 ? fingerprint.slice(24) : fingerprint?.slice(0, 16);
  return {
    ...common,
    ...version === 6 && { salt: fields.take(fields.number(1)) },
    signedFields,
    type,
    created: new Fields(signed.get(2) ?? new Uint8Array()).number(4),
    keyId: shortened ?? (signed.get(16) ?? unsigned.get(16) ?? new Uint8Array(8)).toHex(),
    fingerprint,
    keyAlgorithm,
    hashAlgorithm,
  };
}

/**
 * Reads a signature packet of version 3, 4 or 6, and gives undefined for anything else. It is here
 * because query formats cannot wait for a library to load.
 */
export function parseOpenPgpSignature(bytes: Uint8Array): OpenPgpSignature | undefined {
  try {
    const body = packetBody(bytes);
    return body && readBody(body);
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}

/** The name of a public key algorithm that can sign, if it is a known one. */
export function keyAlgorithmName(algorithm: number): string | undefined {
  return { 1: "RSA", 3: "RSA", 17: "DSA", 19: "ECDSA", 22: "EdDSA", 27: "Ed25519", 28: "Ed448" }[
    algorithm
  ];
}

/** `RSA/SHA256`. An unknown algorithm is shown as its number. */
export function signatureAlgorithms({ keyAlgorithm, hashAlgorithm }: OpenPgpSignature): string {
  const hash = hashAlgorithmName(hashAlgorithm);
  const known = hash !== hashAlgorithmName(0);
  return `${keyAlgorithmName(keyAlgorithm) ?? keyAlgorithm}/${known ? hash : hashAlgorithm}`;
}
