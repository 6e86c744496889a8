import { RpmkitError } from "../../base/mod.ts";
import type { FileInfo } from "../../header/mod.ts";
import { payloadEntries, type PayloadEntry } from "../payload/mod.ts";
import type { RpmPackage } from "../read_package.ts";
import { unpackError, type UnpackOptions } from "./extract_package.ts";
import { PathSelection } from "./path_selection.ts";
import { safeParts } from "./safe_name.ts";

/** Takes an archive's bytes. */
export type ArchiveSink = (chunk: Uint8Array) => void;

/** An archive being written. After a failed `add` it is broken, and must not be finished. */
export interface ArchiveWriter {
  /** Why the format cannot hold a file, if it cannot. */
  refusal(entry: PayloadEntry, file: FileInfo): string | undefined;
  /** Adds an entry under the names of `files`. */
  add(entry: PayloadEntry, files: FileInfo[]): Promise<void>;
  finish(): Promise<void>;
}

/** A file's name in an archive: `./usr/bin/x`, or a bare name from a source package. */
export function archiveName({ path }: FileInfo): string {
  return (path.startsWith("/") ? "./" : "") + safeParts(path).join("/");
}

/** Adds a package's files to an archive. */
export async function archivePackage(
  pkg: RpmPackage,
  writer: ArchiveWriter,
  { selection = new PathSelection(), noDigest, onFile }: UnpackOptions = {},
): Promise<void> {
  for await (const entry of payloadEntries(pkg, { noDigest })) {
    const files = selection.namesOf(entry);
    if (files.length === 0) continue;
    for (const file of files) {
      try {
        safeParts(file.path);
        const refusal = writer.refusal(entry, file);
        if (refusal) throw new RpmkitError(refusal);
      } catch (error) {
        throw unpackError(error, pkg, file);
      }
    }
    await writer.add(entry, files);
    files.forEach((file) => onFile?.(file));
  }
}
