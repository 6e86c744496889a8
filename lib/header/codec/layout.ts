import type { TagType } from "../tag.ts";

/** The most entries that a header may have. */
export const MAX_HEADER_ENTRIES = 65_535;

/** The most that a header's data may hold. */
export const MAX_HEADER_BYTES = 268_435_455;

/** What precedes a header in a package file. Header digests and signatures cover it. */
export const HEADER_MAGIC: Uint8Array = /* @__PURE__ */ Uint8Array.of(142, 173, 232, 1, 0, 0, 0, 0);

/** The size of the two lengths that open a blob. */
export const INTRO_SIZE = 8;

/** The size of an index entry, and so of a region's trailer. */
export const ENTRY_SIZE = 16;

/** The types by their numbers in an index entry. */
export const TYPES: readonly (TagType | undefined)[] = [
  undefined,
  "char",
  "int8",
  "int16",
  "int32",
  "int64",
  "string",
  "bin",
  "argv",
  "i18nstring",
];

/** The size of one element by type number, which is also its alignment. Strings have 0. */
export const WIDTHS: readonly number[] = [0, 1, 1, 2, 4, 8, 0, 1, 0, 0];

/** The type number of a blob. */
export const BIN = 7;

/** Whether a tag is HEADERIMAGE, HEADERSIGNATURES or HEADERIMMUTABLE. */
export function isRegionTag(tag: number): boolean {
  return tag >= 61 && tag <= 63;
}

/** A big-endian 32-bit number. It spares a `DataView` for each header. */
export function uint32At(bytes: Uint8Array, at: number): number {
  return (bytes[at] << 24 | bytes[at + 1] << 16 | bytes[at + 2] << 8 | bytes[at + 3]) >>> 0;
}
