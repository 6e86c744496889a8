import { concatBytes, encodeText, equalBytes, RpmkitError } from "../../base/mod.ts";
import type { Entry, Header } from "../header.ts";
import { Tag, tagLabel } from "../tag.ts";
import { decodeHeader } from "./decode_header.ts";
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

function words(numbers: number[]): Uint8Array {
  const view = new DataView(new ArrayBuffer(numbers.length * 4));
  numbers.forEach((number, i) => view.setUint32(i * 4, number));
  return new Uint8Array(view.buffer);
}

function encodeValues(tag: number, { type, values }: Entry): Uint8Array {
  const refuse = (reason: string): never => {
    throw new RpmkitError(`Cannot store the tag ${tagLabel(tag)}: ${reason}`);
  };
  if ((type === "bin" || type === "string") && values.length > 1) refuse("it takes one value");
  if (type === "bin") {
    const [blob] = values;
    return blob instanceof Uint8Array && blob.length > 0 ? blob : refuse("it takes some bytes");
  }
  const width = WIDTHS[TYPES.indexOf(type)];
  if (width === 0) {
    if (values.some((value) => typeof value !== "string" || value.includes("\0"))) {
      refuse("it takes text with no NUL character");
    }
    return encodeText(values.join("\0") + "\0");
  }
  const view = new DataView(new ArrayBuffer(values.length * width));
  const range = 2 ** (8 * width);
  values.forEach((value, i) => {
    const whole = typeof value === "bigint" || typeof value === "number" && Number.isInteger(value);
    if (!whole || value >= range || value < -range / 2) refuse(`${value} is not an ${type}`);
    if (width === 8) view.setBigUint64(i * 8, BigInt(value as number));
    else if (width === 4) view.setUint32(i * 4, Number(value));
    else if (width === 2) view.setUint16(i * 2, Number(value));
    else view.setUint8(i, Number(value));
  });
  return new Uint8Array(view.buffer);
}

/** The index and data of some tags, where the data starts at `size`. */
function layOut(
  header: Header,
  tags: number[],
  size: number,
): { index: number[]; data: Uint8Array[]; size: number } {
  const index: number[] = [];
  const data: Uint8Array[] = [];
  for (const tag of tags.filter((tag) => !isRegionTag(tag))) {
    const entry = header.get(tag)!;
    const type = TYPES.indexOf(entry.type);
    const bytes = encodeValues(tag, entry);
    const padding = -size & (WIDTHS[type] || 1) - 1;
    index.push(tag, type, size + padding, type === BIN ? bytes.length : entry.values.length);
    data.push(new Uint8Array(padding), bytes);
    size += padding + bytes.length;
  }
  return { index, data, size };
}

function intro(entries: number, size: number): Uint8Array {
  if (entries > MAX_HEADER_ENTRIES || size > MAX_HEADER_BYTES) {
    throw new RpmkitError(
      `A header may have ${MAX_HEADER_ENTRIES} tags and ${MAX_HEADER_BYTES} bytes of data`,
    );
  }
  return words([entries, size]);
}

/**
 * A header as a blob without the magic. `region` seals every tag into a region:
 * `Tag.HEADERIMMUTABLE` for a package's header, or `Tag.HEADERSIGNATURES` for its signature.
 */
export function encodeHeader(header: Header, { region }: { region?: number } = {}): Uint8Array {
  let { index, data, size } = layOut(header, header.tags(), 0);
  if (region) {
    index.unshift(region, BIN, size, ENTRY_SIZE);
    data.push(words([region, BIN, -index.length * 4, ENTRY_SIZE]));
    size += ENTRY_SIZE;
  }
  return concatBytes([intro(index.length / 4, size), words(index), ...data]);
}

function sameEntry(a: Entry, b: Entry | undefined): boolean {
  return a.type === b?.type && a.values.length === b.values.length &&
    a.values.every((value, i) => {
      const other = b.values[i];
      return value instanceof Uint8Array && other instanceof Uint8Array
        ? equalBytes(value, other)
        : value === other;
    });
}

/**
 * A header as a database holds it. The immutable region stays byte for byte, so its digests and
 * signatures still hold. Tags that were added or changed follow it, and win when it is read. A tag
 * of the region cannot be deleted.
 */
export function encodeAmendedHeader(header: Header): Uint8Array {
  const region = header.bytes(Tag.HEADERIMMUTABLE);
  if (!region) return encodeHeader(header);
  const sealed = decodeHeader(region, "the immutable region");
  const changed = header.tags()
    .filter((tag) => !isRegionTag(tag) && !sameEntry(header.get(tag)!, sealed.get(tag)));
  const entries = uint32At(region, 0);
  const dataStart = INTRO_SIZE + entries * ENTRY_SIZE;
  const { index, data, size } = layOut(header, changed, region.length - dataStart);
  return concatBytes([
    intro(entries + changed.length, size),
    region.subarray(INTRO_SIZE, dataStart),
    words(index),
    region.subarray(dataStart),
    ...data,
  ]);
}
