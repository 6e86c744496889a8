import { decodeBytes, RpmkitError } from "../../base/mod.ts";
import { type Entry, type EntrySource, Header, type Value } from "../header.ts";
import { tagLabel } from "../tag.ts";
import {
  BIN,
  ENTRY_SIZE,
  INTRO_SIZE,
  isRegionTag,
  MAX_HEADER_BYTES,
  MAX_HEADER_ENTRIES,
  TYPES,
  uint32At,
  WIDTHS,
} from "./layout.ts";

/** Where a blob stands, for messages. */
export interface BlobPlace {
  /** What to call it. The default is `header`. */
  part?: string;
  /** Its position in the file. */
  offset?: number;
}

/** Makes the error for damage at a position in the blob. */
type Damage = (at: number, reason: string) => RpmkitError;

function damageIn(name: string | undefined, { part = "header", offset = 0 }: BlobPlace): Damage {
  const place = name === undefined ? undefined : { file: name };
  return (at, reason) =>
    new RpmkitError(`The ${part} is damaged at byte ${offset + at}: ${reason}`, { place });
}

/** The whole size of a blob, from its first 8 bytes. It throws where they pass the limits. */
export function headerSize(intro: Uint8Array, name?: string, place: BlobPlace = {}): number {
  const damage = damageIn(name, place);
  if (intro.length < INTRO_SIZE) throw damage(intro.length, "it ends before its lengths");
  const entries = uint32At(intro, 0);
  const bytes = uint32At(intro, 4);
  if (entries === 0 || entries > MAX_HEADER_ENTRIES) {
    throw damage(0, `it claims ${entries} tags, and may have 1 to ${MAX_HEADER_ENTRIES}`);
  }
  if (bytes > MAX_HEADER_BYTES) {
    throw damage(4, `it claims ${bytes} bytes of data, and may have ${MAX_HEADER_BYTES}`);
  }
  return INTRO_SIZE + entries * ENTRY_SIZE + bytes;
}

function dataStart(blob: Uint8Array): number {
  return INTRO_SIZE + uint32At(blob, 0) * ENTRY_SIZE;
}

/** The entries that the region counts, and where its trailer is. A v3 header has no region. */
function findRegion(
  blob: Uint8Array,
  damage: Damage,
): { entries: number; trailer: number } | undefined {
  const tag = uint32At(blob, INTRO_SIZE);
  if (!isRegionTag(tag)) return;
  const describesTrailer = (at: number): boolean =>
    uint32At(blob, at + 4) === BIN && uint32At(blob, at + 12) === ENTRY_SIZE;
  const trailer = dataStart(blob) + uint32At(blob, INTRO_SIZE + 8);
  if (!describesTrailer(INTRO_SIZE) || trailer + ENTRY_SIZE > blob.length) {
    throw damage(INTRO_SIZE, "the region's entry points to no trailer");
  }
  const entries = -(uint32At(blob, trailer + 8) | 0) / ENTRY_SIZE;
  const fits = Number.isInteger(entries) && entries > 0 && entries <= uint32At(blob, 0);
  // Some old signatures close their region with HEADERIMAGE.
  const closes = uint32At(blob, trailer) === tag || tag === 62 && uint32At(blob, trailer) === 61;
  if (!fits || !closes || !describesTrailer(trailer)) {
    throw damage(trailer, "the region's trailer does not match its entry");
  }
  return { entries, trailer };
}

/** The header as it was built, less what an installation added. A v3 header has no such region. */
export function immutableRegion(blob: Uint8Array): Uint8Array | undefined {
  const region = findRegion(blob, damageIn(undefined, {}));
  if (!region) return;
  const end = region.trailer + ENTRY_SIZE;
  if (region.entries === uint32At(blob, 0) && end === blob.length) return blob;
  const index = blob.subarray(INTRO_SIZE, INTRO_SIZE + region.entries * ENTRY_SIZE);
  const data = blob.subarray(dataStart(blob), end);
  const original = new Uint8Array(INTRO_SIZE + index.length + data.length);
  const view = new DataView(original.buffer);
  view.setUint32(0, region.entries);
  view.setUint32(4, data.length);
  original.set(index, INTRO_SIZE);
  original.set(data, INTRO_SIZE + index.length);
  return original;
}

/** The position after `count` strings, or one past the blob's end where the blob ends first. */
function endOfStrings(blob: Uint8Array, at: number, count: number): number {
  for (const end = blob.length; at < end;) if (blob[at++] === 0 && --count === 0) return at;
  return blob.length + 1;
}

/** Checks every index entry, and gives the position of each tag's last one. */
function readIndex(blob: Uint8Array, damage: Damage): Map<number, number> {
  const region = findRegion(blob, damage);
  const data = dataStart(blob);
  const index = new Map<number, number>();
  if (region) index.set(uint32At(blob, INTRO_SIZE), INTRO_SIZE);
  const bad = (at: number, reason: string): RpmkitError =>
    damage(at, `tag ${tagLabel(uint32At(blob, at))} ${reason}`);
  // Data may not overlap, so the work here and in decoding is linear in the blob's size.
  let end = data;
  for (let at = INTRO_SIZE + (region ? ENTRY_SIZE : 0); at < data; at += ENTRY_SIZE) {
    const tag = uint32At(blob, at);
    const type = uint32At(blob, at + 4);
    const offset = uint32At(blob, at + 8);
    const count = uint32At(blob, at + 12);
    const start = data + offset;
    if (tag < 100) throw bad(at, "has a reserved number");
    if (!TYPES[type]) throw bad(at, `has the unknown type ${type}`);
    if (count === 0 || count > 1 && TYPES[type] === "string") {
      throw bad(at, `cannot have ${count} values`);
    }
    const width = WIDTHS[type];
    if (width > 1 && offset % width !== 0) throw bad(at, "is not aligned");
    if (start < end) throw bad(at, "overlaps the tag before it");
    end = width ? start + width * count : endOfStrings(blob, start, count);
    if (end > blob.length) throw bad(at, "runs past the end of the data");
    if (region && end > region.trailer && start < region.trailer + ENTRY_SIZE) {
      throw bad(at, "overlaps the region's trailer");
    }
    index.set(tag, at);
  }
  return index;
}

function readNumbers(blob: Uint8Array, start: number, count: number, width: number): Value[] {
  const values: Value[] = [];
  for (let at = start; values.length < count; at += width) {
    if (width === 1) values.push(blob[at]);
    else if (width === 2) values.push(blob[at] << 8 | blob[at + 1]);
    else if (width === 4) values.push(uint32At(blob, at));
    else {
      const high = uint32At(blob, at);
      const low = uint32At(blob, at + 4);
      values.push(high < 2 ** 21 ? high * 2 ** 32 + low : BigInt(high) << 32n | BigInt(low));
    }
  }
  return values;
}

/** The entries of a blob that has been checked. */
class BlobEntries implements EntrySource {
  constructor(readonly blob: Uint8Array, readonly index: Map<number, number>) {}

  tags(): Iterable<number> {
    return this.index.keys();
  }

  entry(tag: number): Entry | undefined {
    const { blob } = this;
    const at = this.index.get(tag);
    if (at === undefined) return;
    if (isRegionTag(tag)) return { type: "bin", values: [immutableRegion(blob)!] };
    const number = uint32At(blob, at + 4);
    const type = TYPES[number]!;
    const start = dataStart(blob) + uint32At(blob, at + 8);
    const count = uint32At(blob, at + 12);
    if (type === "bin") return { type, values: [blob.subarray(start, start + count)] };
    if (WIDTHS[number]) return { type, values: readNumbers(blob, start, count, WIDTHS[number]) };
    const text = decodeBytes(blob.subarray(start, endOfStrings(blob, start, count) - 1));
    return { type, values: count === 1 ? [text] : text.split("\0") };
  }
}

/**
 * Reads a binary header without its magic, as a database row holds it. The structure is checked at
 * once, and each tag is decoded when first read, so the blob must not change afterwards.
 */
export function decodeHeader(blob: Uint8Array, name: string, place: BlobPlace = {}): Header {
  const damage = damageIn(name, place);
  const size = headerSize(blob, name, place);
  if (size !== blob.length) throw damage(0, `it claims ${size} bytes, and has ${blob.length}`);
  return new Header(new BlobEntries(blob, readIndex(blob, damage)));
}
