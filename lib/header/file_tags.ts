import { formatDependency } from "../requirement/mod.ts";
import { filePaths, filesOf } from "./files.ts";
import type { Header } from "./header.ts";
import { Tag } from "./tag.ts";

/** For the upper bits of a mode: what FILECLASS and FILEMIMES say where nothing is stored. */
const KINDS: Record<number, { class: string; mime: string }> = {
  0o01: { class: "fifo (named pipe)", mime: "inode/fifo" },
  0o02: { class: "character special", mime: "inode/chardevice" },
  0o04: { class: "directory", mime: "inode/directory" },
  0o06: { class: "block special", mime: "inode/blockdevice" },
  0o12: { class: "symbolic link to", mime: "inode/symlink" },
  0o14: { class: "socket", mime: "inode/socket" },
};

/** Each file's description or MIME type. */
export function fileKinds(header: Header, what: "class" | "mime"): string[] {
  const dictionary = header.strings(what === "class" ? Tag.CLASSDICT : Tag.MIMEDICT);
  const indexes = header.numbers(what === "class" ? Tag.FILECLASS : Tag.FILEMIMEINDEX);
  return filesOf(header).map(({ mode, linkTo }, i) => {
    const kind = KINDS[mode >> 12]?.[what] ?? "";
    return dictionary[indexes[i]] || (kind === KINDS[0o12].class ? `${kind} \`${linkTo}'` : kind);
  });
}

/** For each file, the dependencies that were generated from it. */
export function fileDependencies(header: Header, kind: "provides" | "requires"): string[] {
  const dependencies = header.dependencies(kind);
  // An element has the kind's initial in its top byte, and below it an index into that list.
  const initial = kind.toUpperCase().charCodeAt(0);
  const dictionary = header.numbers(Tag.DEPENDSDICT);
  const starts = header.numbers(Tag.FILEDEPENDSX);
  const counts = header.numbers(Tag.FILEDEPENDSN);
  return filePaths(header).map((_, i) =>
    dictionary.slice(starts[i] ?? 0, (starts[i] ?? 0) + (counts[i] ?? 0))
      .filter((element) => element >>> 24 === initial)
      .flatMap((element) => dependencies[element & 0xffffff] ?? [])
      .map(formatDependency).join(" ")
  );
}

/** The paths whose state is `normal` or `net shared`. A package file has none. */
export function installedPaths(header: Header): string[] {
  const states = header.numbers(Tag.FILESTATES);
  return filePaths(header).filter((_, i) => states[i] === 0 || states[i] === 3);
}
