import { concatBytes, equalBytes, VERSION } from "../../base/mod.ts";
import { armor, decodeHeader, encodeHeader, Header, HEADER_MAGIC, Tag } from "../../header/mod.ts";
import { Keyring, keysOfHeader, type PublicKey, userIdOf } from "../../package/mod.ts";
import { Sense } from "../../requirement/mod.ts";
import type { WritableDatabase } from "./writable_database.ts";

type KeyPart = ReturnType<PublicKey["getKeys"]>[number];

const createdAt = (part: KeyPart): number => Math.floor(part.getCreationTime().getTime() / 1000);
const releaseOf = (part: KeyPart): string => createdAt(part).toString(16).padStart(8, "0");

/** The `gpg-pubkey` package that stands for a key. */
async function keyHeader(key: PublicKey, time: number): Promise<Header> {
  const user = await userIdOf(key);
  const provides = key.getKeys().flatMap((part, i) => {
    const id = part.getKeyID().toHex();
    const version = `${part.keyPacket.version}:${id}-${releaseOf(part)}`;
    return [...i === 0 ? [user] : [], id.slice(8), id]
      .map((name) => ({ name: `gpg(${name})`, flags: Sense.KEYRING | Sense.EQUAL, version }));
  });
  const header = new Header().set(Tag.NAME, "gpg-pubkey")
    .set(Tag.VERSION, key.getKeyID().toHex().slice(8)).set(Tag.RELEASE, releaseOf(key))
    .set(Tag.PUBKEYS, key.write().toBase64())
    .setTranslation(Tag.SUMMARY, "C", `${user} public key`)
    .setTranslation(Tag.DESCRIPTION, "C", armor(key.write(), "PUBLIC KEY BLOCK"))
    .setTranslation(Tag.GROUP, "C", "Public Keys")
    .set(Tag.BUILDTIME, createdAt(key)).set(Tag.BUILDHOST, "localhost").set(Tag.SIZE, 0)
    .set(Tag.LICENSE, "pubkey").set(Tag.PACKAGER, user).set(Tag.SOURCERPM, "(none)")
    .set(Tag.RPMVERSION, `rpmkit-${VERSION}`).setDependencies("provides", provides);
  const blob = encodeHeader(header, { region: Tag.HEADERIMMUTABLE });
  const digest = async (name: string): Promise<string> =>
    new Uint8Array(await crypto.subtle.digest(name, concatBytes([HEADER_MAGIC, blob]))).toHex();
  return decodeHeader(blob, "gpg-pubkey")
    .set(Tag.SHA1HEADER, await digest("SHA-1")).set(Tag.SHA256HEADER, await digest("SHA-256"))
    .set(Tag.INSTALLTIME, time).set(Tag.INSTALLTID, time);
}

/**
 * Stores keys as `gpg-pubkey` packages, all or none, and gives those that changed something. A key
 * that is there already is merged with its new copy, so a revocation or a new subkey counts.
 */
export async function importKeys(
  database: WritableDatabase,
  keys: Iterable<PublicKey>,
  time: number = Math.floor(Date.now() / 1000),
): Promise<PublicKey[]> {
  const stored = new Map<string, { number: number; key: PublicKey }>();
  for (const { number, header } of database.packages) {
    const held = await keysOfHeader(header, database.file);
    // A record of several keys is left alone: replacing it would drop the others.
    if (held.length === 1) stored.set(held[0].getFingerprint(), { number, key: held[0] });
  }
  const changes: { key: PublicKey; header: Header; replaces?: number }[] = [];
  for (const given of (await new Keyring().add(keys)).keys()) {
    const old = stored.get(given.getFingerprint());
    const before = old?.key.write();
    const [key] = (await new Keyring().add(old ? [old.key, given] : [given])).keys();
    if (before && equalBytes(before, key.write())) continue;
    changes.push({ key, header: await keyHeader(key, time), replaces: old?.number });
  }
  database.atomically(() => {
    for (const { header, replaces } of changes) {
      if (replaces !== undefined) database.remove(replaces);
      database.add(header);
    }
  });
  return changes.map(({ key }) => key);
}
