import { evrOf, type Header, Tag } from "../../header/mod.ts";
import { compareEvr, type Dependency, Sense } from "../../requirement/mod.ts";

export const nameOf = (header: Header): string => header.string(Tag.NAME) ?? "";

export const archOf = (header: Header): string => header.string(Tag.ARCH) ?? "";

/** `name-[epoch:]version-release.arch`. */
export function labelOf(header: Header): string {
  const arch = archOf(header);
  return `${nameOf(header)}-${evrOf(header)}${arch && `.${arch}`}`;
}

/** `name = evr`: what an Obsoletes is matched against. */
export function identityOf(header: Header): Dependency {
  return { name: nameOf(header), flags: Sense.EQUAL, version: evrOf(header) };
}

/** Positive where `a` is the newer. */
export function compareHeaders(a: Header, b: Header): number {
  return compareEvr(evrOf(a), evrOf(b));
}

/** The ELF classes of a package's files: 1 for 32 bits, 2 for 64, 0 where it has no binaries. */
export function colorOf(header: Header): number {
  return header.numbers(Tag.FILECOLORS).reduce((all, color) => all | color, 0) & 0xf;
}

/** Adds a value to the list under a key. */
export function addTo<K, V>(map: Map<K, V[]>, key: K, value: V): void {
  const list = map.get(key);
  if (list) list.push(value);
  else map.set(key, [value]);
}
