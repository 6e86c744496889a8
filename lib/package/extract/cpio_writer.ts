import { concatBytes, encodeText } from "../../base/mod.ts";
import { Tag } from "../../header/mod.ts";
import { CPIO_TRAILER } from "../payload/cpio_reader.ts";
import { deviceNumbers, payloadEntries } from "../payload/mod.ts";
import type { RpmPackage } from "../read_package.ts";
import { archiveName, type ArchiveSink, type ArchiveWriter } from "./archive_writer.ts";
import type { UnpackOptions } from "./extract_package.ts";

/** The largest file that a newc header can describe. */
export const MAX_CPIO_FILE_BYTES = 0xffff_ffff;

const padding = (size: number): Uint8Array => new Uint8Array((4 - size % 4) % 4);

/** The header of a member of a newc archive, with its name and padding. */
export function newcHeader(
  name: string,
  { inode = 0, mode = 0, nlink = 1, mtime = 0, size = 0, rdev = 0 } = {},
): Uint8Array {
  const nameSize = encodeText(name).length + 1;
  const fields = [inode, mode, 0, 0, nlink, mtime, size, 0, 0, ...deviceNumbers(rdev), nameSize, 0];
  const hex = fields.map((field) => field.toString(16).padStart(8, "0")).join("");
  const bytes = encodeText(`070701${hex}${name}\0`);
  return concatBytes([bytes, padding(bytes.length)]);
}

/** Writes a newc archive. Of hard links, the last has the content. */
export function cpioWriter(write: ArchiveSink): ArchiveWriter {
  let inode = 0;
  return {
    refusal: ({ kind }, { size }) =>
      kind === "file" && size > MAX_CPIO_FILE_BYTES
        ? "cpio holds no file of 4 GiB or more. Use --tar"
        : undefined,
    async add(entry, files) {
      const { mode, mtime, rdev, linkTo } = entry.file;
      const target = encodeText(entry.kind === "symlink" ? linkTo : "");
      const size = entry.kind === "file" ? entry.file.size : target.length;
      const shared = { inode: ++inode, mode, mtime, rdev, nlink: files.length };
      for (const file of files) {
        write(newcHeader(archiveName(file), { ...shared, size: file === files.at(-1) ? size : 0 }));
      }
      write(target);
      for await (const chunk of entry.content()) write(chunk);
      write(padding(size));
    },
    finish: () => Promise.resolve(write(newcHeader(CPIO_TRAILER))),
  };
}

/** Whether the payload is an archive that cpio reads. Packages with 64-bit sizes have rpm's own. */
export function hasPlainCpio(pkg: RpmPackage): boolean {
  return !pkg.header.has(Tag.LONGFILESIZES);
}

/** Writes the decompressed payload byte for byte, checking its files as they pass. */
export async function copyCpio(
  pkg: RpmPackage,
  write: ArchiveSink,
  { noDigest, onFile }: Omit<UnpackOptions, "selection"> = {},
): Promise<void> {
  for await (const entry of payloadEntries(pkg, { noDigest, tap: write })) {
    for await (const _ of entry.content()) continue;
    for (const { file } of entry.links) onFile?.(file);
  }
}
