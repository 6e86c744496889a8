/**
 * Text that keeps its bytes. rpm's strings are bytes, and not always UTF-8, so a byte that is not
 * part of valid UTF-8 stands in a string as the lone surrogate U+DC00 + byte.
 */

const strict = /* @__PURE__ */ new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });
const encoder = /* @__PURE__ */ new TextEncoder();

/** The length of the valid UTF-8 sequence at `at`, or 0. */
function sequenceLength(bytes: Uint8Array, at: number): number {
  const lead = bytes[at];
  if (lead < 0x80) return 1;
  if (lead < 0xc2 || lead > 0xf4) return 0;
  const length = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
  const low = lead === 0xe0 ? 0xa0 : lead === 0xf0 ? 0x90 : 0x80;
  const high = lead === 0xed ? 0x9f : lead === 0xf4 ? 0x8f : 0xbf;
  if (!(bytes[at + 1] >= low && bytes[at + 1] <= high)) return 0;
  for (let i = 2; i < length; i++) if ((bytes[at + i] & 0xc0) !== 0x80) return 0;
  return length;
}

/** Reads bytes as UTF-8, such that {@link encodeText} gives the same bytes back. */
export function decodeBytes(bytes: Uint8Array): string {
  try {
    return strict.decode(bytes);
  } catch {
    let text = "";
    let start = 0;
    for (let at = 0; at < bytes.length;) {
      const length = sequenceLength(bytes, at);
      if (length === 0) {
        if (at > start) text += strict.decode(bytes.subarray(start, at));
        text += String.fromCharCode(0xdc00 + bytes[at]);
        start = at + 1;
      }
      at += length || 1;
    }
    return text + strict.decode(bytes.subarray(start));
  }
}

/** The bytes of a text: UTF-8, and the raw bytes that {@link decodeBytes} set aside. */
export function encodeText(text: string): Uint8Array<ArrayBuffer> {
  if (text.isWellFormed()) return encoder.encode(text);
  const parts = text.split(/([\udc80-\udcff])/u);
  return concatBytes(
    parts.map((part, i) => i % 2 ? Uint8Array.of(part.charCodeAt(0) & 0xff) : encoder.encode(part)),
  );
}

/** For formats that must be Unicode, such as JSON: reads the raw bytes of a text as Latin-1. */
export function toUnicode(text: string): string {
  if (text.isWellFormed()) return text;
  return text.replace(/[\udc80-\udcff]/gu, (raw) => String.fromCharCode(raw.charCodeAt(0) & 0xff));
}

/** The chunks as one array. */
export function concatBytes(chunks: readonly Uint8Array[]): Uint8Array<ArrayBuffer> {
  const whole = new Uint8Array(chunks.reduce((size, chunk) => size + chunk.length, 0));
  let at = 0;
  for (const chunk of chunks) {
    whole.set(chunk, at);
    at += chunk.length;
  }
  return whole;
}

/** Whether two arrays hold the same bytes. */
export function equalBytes(a: Uint8Array, b: Uint8Array): boolean {
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false;
  return true;
}
