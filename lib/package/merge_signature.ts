import { RpmkitError } from "../base/mod.ts";
import { type Header, Tag } from "../header/mod.ts";

/** For each tag of a signature that queries can see, the number it has in the main header. */
const MERGED: ReadonlyMap<number, number> = /* @__PURE__ */ new Map([
  [267, 267], // DSAHEADER
  [268, 268], // RSAHEADER
  [269, 269], // SHA1HEADER
  [270, 270], // LONGSIGSIZE
  [271, 271], // LONGARCHIVESIZE
  [273, 273], // SHA256HEADER
  [274, 5090], // FILESIGNATURES
  [275, 5091], // FILESIGNATURELENGTH
  [276, 276], // VERITYSIGNATURES
  [277, 277], // VERITYSIGNATUREALGO
  [278, 278], // OPENPGP
  [279, 279], // SHA3_256HEADER
  [1000, 257], // SIGSIZE
  [1002, 259], // SIGPGP
  [1004, 261], // SIGMD5
  [1005, 262], // SIGGPG
  [1007, 1046], // ARCHIVESIZE
]);

/** Copies a signature's tags into the main header, which is where queries look for them. */
export function mergeSignature(header: Header, signature: Header, name: string): void {
  if ((header.number(Tag.RPMFORMAT) ?? 0) >= 6 && signature.tags().some((tag) => tag > 999)) {
    throw new RpmkitError(
      "The signature is damaged: a v6 package may have no tag above 999 there",
      {
        place: { file: name },
      },
    );
  }
  header.borrow(signature, MERGED);
}
