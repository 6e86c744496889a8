import { type Header, type HeaderValue, Tag } from "../header/mod.ts";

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
export function mergeSignature(header: Header, signature: Header): void {
  const v6 = (header.number(Tag.RPMFORMAT) ?? 0) >= 6;
  for (const [from, to] of MERGED) {
    // v6 has no tags above 999 in a signature, and rpm ignores any that an older signer added.
    if (v6 && from > 999) continue;
    const entry = signature.get(from);
    if (entry && !header.has(to)) header.set(to, entry.values as HeaderValue, entry.type);
  }
}
