import { isWithin } from "../../base/mod.ts";
import { filePaths, type Header, setFilePaths, Tag } from "../../header/mod.ts";

export interface RelocateOptions {
  /** Where the package's first prefix goes. */
  prefix?: string;
  relocations?: readonly { from: string; to: string }[];
  /** Allow paths that the package does not list as prefixes. */
  badReloc?: boolean;
}

function trimmed(path: string): string {
  return path.replace(/\/+/g, "/").replace(/\/$/, "");
}

/**
 * A copy of a header with its files moved, in the same order, with INSTPREFIXES and, where a file
 * moved, the ORIG… tags. The longest matching path wins. `label` names the package in problems.
 */
export function relocate(
  packaged: Header,
  label: string,
  { prefix, relocations = [], badReloc }: RelocateOptions = {},
): { header: Header; problems: string[] } {
  const header = packaged.clone();
  const problems: string[] = [];
  const prefixes = header.strings(Tag.PREFIXES).map(trimmed);
  const moves = relocations.map(({ from, to }) => ({ from: trimmed(from), to: trimmed(to) }));
  for (const { from } of moves) {
    if (badReloc || prefixes.includes(from)) continue;
    problems.push(`path ${from || "/"} in package ${label} is not relocatable`);
  }
  if (prefix !== undefined) {
    if (prefixes.length > 0) moves.push({ from: prefixes[0], to: trimmed(prefix) });
    else problems.push(`package ${header.string(Tag.NAME)} is not relocatable`);
  }
  moves.sort((a, b) => b.from.length - a.from.length);
  const moved = (path: string): string => {
    const move = moves.find(({ from }) => isWithin(path, from));
    return (move ? move.to + path.slice(move.from.length) : path) || "/";
  };
  if (prefixes.length > 0) header.set(Tag.INSTPREFIXES, prefixes.map(moved));
  const paths = moves.length > 0 ? filePaths(header) : [];
  if (paths.some((path) => moved(path) !== path)) {
    header.set(Tag.ORIGBASENAMES, header.strings(Tag.BASENAMES))
      .set(Tag.ORIGDIRNAMES, header.strings(Tag.DIRNAMES))
      .set(Tag.ORIGDIRINDEXES, header.numbers(Tag.DIRINDEXES));
    setFilePaths(header, paths.map(moved));
  }
  return { header, problems };
}
