import { RpmkitError } from "../base/mod.ts";
import { FileFlag } from "./format/flag_names.ts";
import type { Header } from "./header.ts";
import { Tag } from "./tag.ts";

/** What a header says of one file. What it leaves out is 0 or empty. */
export interface FileInfo {
  path: string;
  /** The type and the permissions, as in `st_mode`. */
  mode: number;
  size: number;
  mtime: number;
  /** In hexadecimal, by FILEDIGESTALGO. Only a regular file has one. */
  digest: string;
  linkTo: string;
  /** Bits of {@link FileFlag}. */
  flags: number;
  user: string;
  group: string;
  rdev: number;
  inode: number;
  device: number;
  /** How many of the package's files are hard links to this one, itself included. */
  nlink: number;
  lang: string;
  caps: string;
  verifyFlags: number;
  color: number;
  /** A FILESTATES value. Only an installed package has one. */
  state?: number;
}

function joinPaths(header: Header, prefix: "" | "ORIG"): string[] {
  const folders = header.strings(Tag[`${prefix}DIRNAMES`]);
  const indexes = header.numbers(Tag[`${prefix}DIRINDEXES`]);
  return header.strings(Tag[`${prefix}BASENAMES`]).map((name, i) => {
    const folder = folders[indexes[i]];
    if (folder !== undefined) return folder + name;
    throw new RpmkitError(`The file list is damaged: file ${i + 1}, "${name}", has no folder`);
  });
}

/** The path of each file. */
export function filePaths(header: Header): readonly string[] {
  return header.has(Tag.BASENAMES) ? joinPaths(header, "") : header.strings(Tag.OLDFILENAMES);
}

/** The paths that a relocated package was built with. Any other has none. */
export function originalFilePaths(header: Header): readonly string[] {
  return joinPaths(header, "ORIG");
}

/** Stores paths as folders and base names. */
export function setFilePaths(header: Header, paths: readonly string[]): void {
  const folders = new Map<string, number>();
  const names: string[] = [];
  const indexes = paths.map((path) => {
    const folder = path.slice(0, path.lastIndexOf("/") + 1);
    names.push(path.slice(folder.length));
    if (!folders.has(folder)) folders.set(folder, folders.size);
    return folders.get(folder)!;
  });
  header.set(Tag.DIRNAMES, [...folders.keys()]).set(Tag.DIRINDEXES, indexes)
    .set(Tag.BASENAMES, names).delete(Tag.OLDFILENAMES);
}

/** Counts the regular files that share a device and an inode. A ghost is linked to nothing. */
function countLinks(files: FileInfo[]): void {
  const linkable = files.filter(({ mode, flags, inode }) =>
    (mode & 0o170000) === 0o100000 && !(flags & FileFlag.GHOST) && inode > 0
  );
  for (const set of Map.groupBy(linkable, (file) => `${file.device}:${file.inode}`).values()) {
    for (const file of set) file.nlink = set.length;
  }
}

/** A package's files, in the header's order. The tags need not be of one length. */
export function filesOf(header: Header): FileInfo[] {
  const modes = header.numbers(Tag.FILEMODES);
  const sizes = header.numbers(header.has(Tag.LONGFILESIZES) ? Tag.LONGFILESIZES : Tag.FILESIZES);
  const mtimes = header.numbers(Tag.FILEMTIMES);
  const digests = header.strings(Tag.FILEDIGESTS);
  const targets = header.strings(Tag.FILELINKTOS);
  const flags = header.numbers(Tag.FILEFLAGS);
  const users = header.strings(Tag.FILEUSERNAME);
  const groups = header.strings(Tag.FILEGROUPNAME);
  const rdevs = header.numbers(Tag.FILERDEVS);
  const inodes = header.numbers(Tag.FILEINODES);
  const devices = header.numbers(Tag.FILEDEVICES);
  const langs = header.strings(Tag.FILELANGS);
  const caps = header.strings(Tag.FILECAPS);
  const verifyFlags = header.numbers(Tag.FILEVERIFYFLAGS);
  const colors = header.numbers(Tag.FILECOLORS);
  const states = header.numbers(Tag.FILESTATES);
  const files = filePaths(header).map((path, i): FileInfo => ({
    path,
    mode: modes[i] ?? 0,
    size: sizes[i] ?? 0,
    mtime: mtimes[i] ?? 0,
    digest: digests[i] ?? "",
    linkTo: targets[i] ?? "",
    flags: flags[i] ?? 0,
    user: users[i] ?? "",
    group: groups[i] ?? "",
    rdev: rdevs[i] ?? 0,
    inode: inodes[i] ?? 0,
    device: devices[i] ?? 0,
    nlink: 1,
    lang: langs[i] ?? "",
    caps: caps[i] ?? "",
    verifyFlags: verifyFlags[i] ?? 0,
    color: colors[i] ?? 0,
    state: states[i],
  }));
  if (devices.length > 0) countLinks(files);
  return files;
}
