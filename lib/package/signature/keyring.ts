import type { Config } from "openpgp";
import { RpmkitError } from "../../base/mod.ts";
import type { OpenPgpSignature } from "../../header/mod.ts";
import type { PublicKey } from "./read_keys.ts";

/** The shortest RSA key whose signatures are trusted. */
export const MIN_RSA_BITS = 1024;

/** The library's settings, widened to the keys that distributions have signed with. */
export async function keyPolicy(): Promise<Config> {
  const { config } = await import("openpgp");
  return {
    ...config,
    minRSABits: MIN_RSA_BITS,
    allowMissingKeyFlags: true,
    rejectPublicKeyAlgorithms: new Set(),
    rejectCurves: new Set(),
  };
}

/** The name on a key, with control characters made harmless. */
export async function userIdOf(key: PublicKey): Promise<string> {
  const primary = await key.getPrimaryUser(undefined, undefined, await keyPolicy())
    .then(({ user }) => user.userID?.userID, () => undefined);
  return (primary ?? key.getUserIDs()[0] ?? "").replace(/\p{Cc}/gu, "?");
}

/** The public keys that are trusted. */
export class Keyring {
  #keys = new Map<string, PublicKey>();

  /** Adds keys. Copies of one key are merged, so that a revocation in any of them counts. */
  async add(keys: Iterable<PublicKey>): Promise<this> {
    for (const key of keys) {
      const known = this.#keys.get(key.getFingerprint());
      const merged = known ? await known.update(key, undefined, await keyPolicy()) : key;
      this.#keys.set(key.getFingerprint(), merged);
    }
    return this;
  }

  /** Every key, in the order of the fingerprints. */
  keys(): PublicKey[] {
    return [...this.#keys.keys()].sort().map((fingerprint) => this.#keys.get(fingerprint)!);
  }

  /** The one key with this fingerprint, or this key ID of 8 or 16 digits. */
  find(name: string): PublicKey {
    const digits = name.toLowerCase().replace(/^0x|\s/g, "");
    const found = this.keys().filter((key) => {
      const id = key.getKeyID().toHex();
      return [key.getFingerprint(), id, id.slice(8)].includes(digits);
    });
    if (found.length === 1) return found[0];
    throw new RpmkitError(
      found.length === 0
        ? `No key has the fingerprint or ID "${name}"`
        : `Several keys have the ID "${name}". Give the whole fingerprint`,
    );
  }

  /** The keys that a signature names, each with the part that signed: itself, or a subkey. */
  signers(
    { keyId, fingerprint }: OpenPgpSignature,
  ): { key: PublicKey; part: ReturnType<PublicKey["getKeys"]>[number] }[] {
    return this.keys().flatMap((key) =>
      key.getKeys()
        .filter((part) =>
          fingerprint ? part.getFingerprint() === fingerprint : part.getKeyID().toHex() === keyId
        )
        .map((part) => ({ key, part }))
    );
  }
}
