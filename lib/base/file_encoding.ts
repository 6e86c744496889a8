import { decodeBytes, encodeText } from "./bytes.ts";
import { RpmkitError } from "./errors.ts";

/** How a text file was saved. `utf-8` also covers 8-bit encodings, whose bytes are kept raw. */
export type FileEncoding = "utf-8" | "utf-8-bom" | "utf-16le" | "utf-16be";

function hasUtf16Mark([a, b]: Uint8Array): boolean {
  return (a === 0xff && b === 0xfe) || (a === 0xfe && b === 0xff);
}

/**
 * Reads a text file as people save it, without its byte order mark. Line ends stay as they are.
 * UTF-32, and UTF-16 with no mark, are refused by name.
 */
export function decodeFile(
  bytes: Uint8Array,
  file: string,
): { text: string; encoding: FileEncoding } {
  const refuse = (what: string): never => {
    throw new RpmkitError(`The file is ${what}. Save it as UTF-8`, { place: { file } });
  };
  const [a, b, c, d] = bytes;
  if (a === 0xef && b === 0xbb && c === 0xbf) {
    return { text: decodeBytes(bytes.subarray(3)), encoding: "utf-8-bom" };
  }
  if (a === 0xff && b === 0xfe && c === 0 && d === 0) refuse("UTF-32");
  if (a === 0 && b === 0 && c === 0xfe && d === 0xff) refuse("UTF-32");
  if (hasUtf16Mark(bytes)) {
    const encoding = a === 0xff ? "utf-16le" : "utf-16be";
    try {
      return { text: new TextDecoder(encoding, { fatal: true }).decode(bytes), encoding };
    } catch {
      refuse("damaged UTF-16");
    }
  }
  if ((a && b === 0 && c && d === 0) || (a === 0 && b && c === 0 && d)) {
    refuse("UTF-16 with no byte order mark");
  }
  return { text: decodeBytes(bytes), encoding: "utf-8" };
}

/** Whether the bytes hold a NUL character, as opposed to the zero bytes of marked UTF-16. */
export function holdsNul(bytes: Uint8Array): boolean {
  if (!hasUtf16Mark(bytes)) return bytes.includes(0);
  return bytes.some((byte, at) => at % 2 === 0 && byte === 0 && bytes[at + 1] === 0);
}

/** The inverse of {@link decodeFile}. */
export function encodeFile(text: string, encoding: FileEncoding): Uint8Array<ArrayBuffer> {
  if (encoding === "utf-8") return encodeText(text);
  const marked = "\ufeff" + text;
  if (encoding === "utf-8-bom") return encodeText(marked);
  const view = new DataView(new ArrayBuffer(marked.length * 2));
  for (let i = 0; i < marked.length; i++) {
    view.setUint16(i * 2, marked.charCodeAt(i), encoding === "utf-16le");
  }
  return new Uint8Array(view.buffer);
}

/** A text file's content with no byte order mark and with LF line ends, for files only read. */
export function cleanText(bytes: Uint8Array, file: string): string {
  const { text } = decodeFile(bytes, file);
  if (!text.includes("\r")) return text;
  return text.replace(text.includes("\n") ? /\r\n/g : /\r/g, "\n");
}
