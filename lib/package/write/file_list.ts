import { encodeText } from "../../base/mod.ts";
import { FileFlag, type Header, Tag } from "../../header/mod.ts";
import type { PackageFile, PackageFormat } from "./package_file.ts";

/** The largest size that the 32-bit tags and a cpio header hold. */
export const MAX_SHORT_SIZE = 0xffff_ffff;

/** A file with its place in the header. */
export interface ListedFile {
  file: PackageFile;
  index: number;
  /** The size of its content or link target. */
  size: number;
  /** Whether it is a regular file that the payload holds. */
  hasContent: boolean;
  /** The files that share its content, itself included, in order. */
  links: ListedFile[];
}

/** A package's files, and how they are to be stored. */
export interface FileList {
  files: ListedFile[];
  /** The installed size, with each set of hard links counted once. */
  totalSize: number;
  /** Whether sizes are 64-bit, and so the archive is rpm's stripped cpio. */
  large: boolean;
}

/** Numbers the files, and finds the hard links among them. */
export function listFiles(given: readonly PackageFile[], format: PackageFormat): FileList {
  const sets = new Map<string | number, ListedFile[]>();
  let totalSize = 0;
  const files = given.map((file, index) => {
    const type = file.mode & 0o170000;
    const regular = type === 0o100000;
    const hasContent = regular && !(file.flags & FileFlag.GHOST);
    const size = regular ? file.size : type === 0o120000 ? encodeText(file.linkTo ?? "").length : 0;
    const key = hasContent ? file.linkKey : undefined;
    const links = key === undefined ? [] : sets.get(key) ?? [];
    if (key !== undefined) sets.set(key, links);
    const listed = { file, index, size, hasContent, links };
    if (links.push(listed) === 1) totalSize += size;
    return listed;
  });
  const large = format === 6 || files.some(({ size }) => size >= MAX_SHORT_SIZE);
  return { files, totalSize, large };
}

/** Sets the tags that describe the files, except for their digests. */
export function setFileTags(header: Header, list: FileList, format: PackageFormat): void {
  const { files, totalSize, large } = list;
  const column = (tag: number, value: (file: PackageFile) => string | number) =>
    header.set(tag, files.map(({ file }) => value(file)) as string[]);
  const folders = new Map<string, number>();
  column(Tag.DIRINDEXES, ({ path }) => {
    const folder = path.slice(0, path.lastIndexOf("/") + 1);
    if (!folders.has(folder)) folders.set(folder, folders.size);
    return folders.get(folder)!;
  });
  header.set(Tag.DIRNAMES, [...folders.keys()]);
  column(Tag.BASENAMES, ({ path }) => path.slice(path.lastIndexOf("/") + 1));
  column(Tag.FILEMODES, ({ mode }) => mode);
  column(Tag.FILERDEVS, ({ rdev = 0 }) => rdev & 0xffff);
  column(Tag.FILEMTIMES, ({ mtime }) => mtime);
  column(Tag.FILELINKTOS, ({ linkTo }) => linkTo ?? "");
  column(Tag.FILEFLAGS, ({ flags }) => flags);
  column(Tag.FILEUSERNAME, ({ user }) => user);
  column(Tag.FILEGROUPNAME, ({ group }) => group);
  column(Tag.FILEVERIFYFLAGS, ({ verifyFlags }) => verifyFlags >>> 0);
  column(Tag.FILELANGS, ({ lang }) => lang ?? "");
  column(Tag.FILEDEVICES, () => 1);
  if (files.some(({ file }) => file.caps)) column(Tag.FILECAPS, ({ caps }) => caps ?? "");
  header.set(Tag.FILEINODES, files.map(({ links }) => links[0].index + 1));
  header.set(large ? Tag.LONGFILESIZES : Tag.FILESIZES, files.map(({ size }) => size));
  header.set(format === 6 || totalSize >= MAX_SHORT_SIZE ? Tag.LONGSIZE : Tag.SIZE, totalSize);
}
