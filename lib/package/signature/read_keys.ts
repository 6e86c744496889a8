import type { Key } from "openpgp";
import { cleanText, encodeText, reasonOf, RpmkitError } from "../../base/mod.ts";
import { fromBase64, type Header, Tag } from "../../header/mod.ts";

/** An OpenPGP public key, with its subkeys and user IDs. */
export type PublicKey = Key;

/** The first bytes of a public or secret key packet, in the old format and the new. */
const KEY_PACKET_TAGS = [0x94, 0x95, 0x96, 0x98, 0x99, 0x9a, 0xc5, 0xc6];

/** The armoured key blocks of a text, without indentation or the words around them. */
function armouredBlocks(saved: string): string[] {
  const text = saved.replaceAll("\u00a0", " ");
  const blocks = text.split(/(?=-----BEGIN PGP (?:PUBLIC|PRIVATE) KEY BLOCK-----)/)
    .filter((block) => /^-----BEGIN PGP (PUBLIC|PRIVATE) KEY BLOCK-----/.test(block));
  if ((text.match(/-----END PGP \w+ KEY BLOCK-----/g)?.length ?? 0) > blocks.length) {
    throw new Error("a key block's BEGIN line is missing or damaged");
  }
  return blocks.map((block) => {
    const end = /-----END PGP \w+ KEY BLOCK-----/.exec(block);
    if (!end) throw new Error("a key block's END line is missing or damaged");
    const [begin, ...lines] = block.slice(0, end.index).split(/[\r\n]/).map((line) => line.trim());
    const data = lines.filter((line) => line !== "" && !line.includes(":"));
    return [begin, "", ...data, end[0], ""].join("\n");
  });
}

/** The public keys in a file, armoured or binary. Of a secret key it gives the public part. */
export async function readKeys(bytes: Uint8Array, file: string): Promise<PublicKey[]> {
  const openpgp = await import("openpgp");
  const keys: PublicKey[] = [];
  try {
    if (new TextDecoder().decode(bytes.subarray(8, 12)) === "KBXf") {
      throw new Error("this is a GnuPG keybox. Save the keys with gpg --export");
    }
    if (KEY_PACKET_TAGS.includes(bytes[0]) && bytes.includes(0)) {
      keys.push(...await openpgp.readKeys({ binaryKeys: bytes }));
    } else {
      for (const armoredKeys of armouredBlocks(cleanText(bytes, file))) {
        keys.push(...await openpgp.readKeys({ armoredKeys }));
      }
    }
    if (keys.length === 0) throw new Error("it holds no OpenPGP key");
  } catch (cause) {
    throw new RpmkitError(`Cannot read keys: ${reasonOf(cause)}`, { place: { file }, cause });
  }
  return keys.map((key) => key.toPublic());
}

/** The keys of a `gpg-pubkey` header, which is how an rpm database holds them. Others have none. */
export async function keysOfHeader(header: Header, file: string): Promise<PublicKey[]> {
  if (header.string(Tag.NAME) !== "gpg-pubkey") return [];
  const name = `${file} (gpg-pubkey-${header.string(Tag.VERSION)})`;
  const stored = header.strings(Tag.PUBKEYS).map((text) => fromBase64(text) ?? new Uint8Array());
  if (stored.length === 0) stored.push(encodeText(header.string(Tag.DESCRIPTION) ?? ""));
  return (await Promise.all(stored.map((bytes) => readKeys(bytes, name)))).flat();
}
