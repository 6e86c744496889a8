import type { Header } from "./header.ts";
import { Tag } from "./tag.ts";

/** A package's `[EPOCH:]VERSION-RELEASE`. */
export function evrOf(header: Header): string {
  const epoch = header.has(Tag.EPOCH) ? `${header.number(Tag.EPOCH)}:` : "";
  return `${epoch}${header.string(Tag.VERSION)}-${header.string(Tag.RELEASE)}`;
}
