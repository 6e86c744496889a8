import type { Key, PrivateKey } from "openpgp";
import { cleanText, readBytes, reasonOf, RpmkitError } from "../../base/mod.ts";
import type { Signer } from "./signer.ts";

/** How {@link keyFileSigner} picks and unlocks a key. */
export interface KeyFileOptions {
  /** The fingerprint or long ID of a key or subkey, or a part of a user ID. */
  keyId?: string;
  /** Gives the passphrase. It is called only for a key that has one. */
  passphrase?(fingerprint: string): string | Promise<string>;
}

/** A file's keys with their secret parts. Armour without secret keys gives none. */
async function keysIn(bytes: Uint8Array, file: string): Promise<Key[]> {
  const { readKeys } = await import("openpgp");
  if (bytes[0] >= 0x80 && bytes[0] < 0xef) return await readKeys({ binaryKeys: bytes });
  const text = cleanText(bytes, file).replaceAll("\u00a0", " ");
  const blocks = text.match(/-----BEGIN PGP PRIVATE KEY BLOCK-----.*?BLOCK-----/gs) ?? [];
  return (await Promise.all(blocks.map((armoredKeys) => readKeys({ armoredKeys })))).flat();
}

/** The one key that is meant, and the subkey where the name is a subkey's. */
function choose(
  keys: PrivateKey[],
  name = "",
): { key: PrivateKey; subkey?: PrivateKey["subkeys"][0] } {
  if (keys.length === 0) {
    throw new Error("it holds no secret key. Save one with gpg --export-secret-keys");
  }
  const hex = name.toLowerCase().replace(/^0x|\s/g, "");
  const named = (part: Pick<PrivateKey, "getFingerprint" | "getKeyID">): boolean =>
    [part.getFingerprint(), part.getKeyID().toHex()].includes(hex);
  const found = keys.map((key) => ({ key, subkey: key.subkeys.find(named) })).filter(
    ({ key, subkey }) =>
      !name || subkey || named(key) ||
      key.getUserIDs().some((id) => id.toLowerCase().includes(name.toLowerCase())),
  );
  if (found.length === 1) return found[0];
  const all = keys.map((key) => key.getFingerprint()).join(", ");
  const fault = found.length > 0 ? "it holds several keys" : `it holds no key ${name}`;
  throw new Error(`${fault}. Name one of these: ${all}`);
}

/** Signs with a secret key from a file, armoured or binary. It fails at once if the key cannot. */
export async function keyFileSigner(file: string, options: KeyFileOptions = {}): Promise<Signer> {
  const openpgp = await import("openpgp");
  const bytes = readBytes(file);
  try {
    const keys = await keysIn(bytes, file);
    const { key, subkey } = choose(keys.filter((key) => key.isPrivate()), options.keyId);
    const signing = await key.getSigningKey(subkey?.getKeyID());
    const secret = signing.keyPacket as InstanceType<typeof openpgp.SecretKeyPacket>;
    if (!secret.isDummy || secret.isDummy()) {
      throw new Error("the secret part of its signing key is missing");
    }
    if (!secret.isDecrypted()) {
      if (!options.passphrase) throw new Error("it needs a passphrase");
      await secret.decrypt(await options.passphrase(key.getFingerprint()));
    }
    return {
      async sign(data) {
        const message = await openpgp.createMessage({ binary: ReadableStream.from(data) });
        const signature = await openpgp.sign({
          message,
          signingKeys: key,
          signingKeyIDs: signing.getKeyID(),
          detached: true,
          format: "object",
          // The salt that the library would add is a notation, which rpm has no use for.
          config: { nonDeterministicSignaturesViaNotation: false },
        });
        // The hash advances as the message is read. With the binary format the library would read
        // it itself, and keep it all in memory.
        const [packet] = await Promise.all([
          new Response(signature.write() as unknown as ReadableStream<Uint8Array>).bytes(),
          (message.getLiteralData() as ReadableStream<Uint8Array>).pipeTo(new WritableStream()),
        ]);
        return packet;
      },
    };
  } catch (cause) {
    if (cause instanceof RpmkitError) throw cause;
    throw new RpmkitError(`Cannot sign with this key file: ${reasonOf(cause)}`, {
      place: { file },
      cause,
    });
  }
}
