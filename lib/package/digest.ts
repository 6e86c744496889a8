/** A digest being computed. */
export interface Hasher {
  update(bytes: Uint8Array): void;
  /** Ends the computation and gives the digest in lower-case hexadecimal. */
  hex(): string;
}

/** OpenPGP's hash algorithm numbers, which rpm's tags use too. */
const HASH_NAMES: Readonly<Record<number, string>> = {
  1: "md5",
  2: "sha1",
  3: "ripemd160",
  8: "sha256",
  9: "sha384",
  10: "sha512",
  11: "sha224",
  12: "sha3-256",
  14: "sha3-512",
};

/** The name of an OpenPGP hash algorithm, if it is one that can be computed. */
export function hashName(algorithm: number): string | undefined {
  return HASH_NAMES[algorithm];
}

/** Starts a digest, given an OpenPGP algorithm number or a name like "sha256". */
export async function createHasher(algorithm: number | string): Promise<Hasher> {
  const name = typeof algorithm === "number" ? hashName(algorithm) : algorithm;
  if (name === undefined) throw new Error(`unknown digest algorithm ${algorithm}`);
  const hash = (await import("node:crypto")).createHash(name);
  return {
    update: (bytes) => void hash.update(bytes),
    hex: () => hash.digest("hex"),
  };
}
