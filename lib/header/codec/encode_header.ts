import { concatBytes, encodeText, RpmkitError } from "../../base/mod.ts";
import type { Entry, Header } from "../header.ts";
import { tagLabel } from "../tag.ts";
import {
  BIN,
  ENTRY_SIZE,
  isRegionTag,
  MAX_HEADER_BYTES,
  MAX_HEADER_ENTRIES,
  TYPES,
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

/**
 * A header as a blob without the magic. `region` seals every tag into a region:
 * `Tag.HEADERIMMUTABLE` for a package's header, or `Tag.HEADERSIGNATURES` for its signature.
 */
export function encodeHeader(header: Header, { region }: { region?: number } = {}): Uint8Array {
  const index: number[] = [];
  const data: Uint8Array[] = [];
  let size = 0;
  for (const tag of header.tags().filter((tag) => !isRegionTag(tag))) {
    const entry = header.get(tag)!;
    const type = TYPES.indexOf(entry.type);
    const bytes = encodeValues(tag, entry);
    const padding = -size & (WIDTHS[type] || 1) - 1;
    index.push(tag, type, size + padding, type === BIN ? bytes.length : entry.values.length);
    data.push(new Uint8Array(padding), bytes);
    size += padding + bytes.length;
  }
  if (region) {
    index.unshift(region, BIN, size, ENTRY_SIZE);
    data.push(words([region, BIN, -index.length * 4, ENTRY_SIZE]));
    size += ENTRY_SIZE;
  }
  if (index.length / 4 > MAX_HEADER_ENTRIES || size > MAX_HEADER_BYTES) {
    throw new RpmkitError(
      `A header may have ${MAX_HEADER_ENTRIES} tags and ${MAX_HEADER_BYTES} bytes of data`,
    );
  }
  return concatBytes([words([index.length / 4, size]), words(index), ...data]);
}
