import { reasonOf, RpmkitError } from "../../base/mod.ts";
import type { FileInfo } from "../../header/mod.ts";
import { payloadEntries, PayloadError } from "../payload/mod.ts";
import type { RpmPackage } from "../read_package.ts";
import { PathSelection } from "./path_selection.ts";
import { TargetFolder } from "./target_folder.ts";
import { writeEntry } from "./write_entry.ts";

export interface UnpackOptions {
  selection?: PathSelection;
  /** Leave the files' digests unchecked. */
  noDigest?: boolean;
  /** Hears of each file that was written. */
  onFile?: (file: FileInfo) => void;
}

export interface ExtractOptions extends UnpackOptions {
  /** Hears of each file that failed, and the work goes on. Without it, the first one is thrown. */
  onError?: (error: RpmkitError) => void;
}

/** The error for a file that could not be unpacked. */
export function unpackError(error: unknown, pkg: RpmPackage, file: FileInfo): RpmkitError {
  if (error instanceof RpmkitError && error.place?.file === pkg.name) return error;
  return new RpmkitError(`Cannot unpack ${file.path}: ${reasonOf(error)}`, {
    place: { file: pkg.name },
    cause: error,
  });
}

/** Extracts a package's files under a folder, and writes nothing outside it. */
export async function extractPackage(
  pkg: RpmPackage,
  folder: string,
  { selection = new PathSelection(), noDigest, onFile, onError }: ExtractOptions = {},
): Promise<void> {
  const target = new TargetFolder(folder);
  const folders = new Map<string, FileInfo>();
  const attempt = async (file: FileInfo, work: () => unknown): Promise<boolean> => {
    try {
      await work();
      return true;
    } catch (error) {
      if (error instanceof PayloadError) throw error;
      if (!onError) throw unpackError(error, pkg, file);
      onError(unpackError(error, pkg, file));
      return false;
    }
  };
  const openFolder = (file: FileInfo): void => {
    const path = target.folder(file.path);
    if (path === target.root) return;
    Deno.chmodSync(path, (file.mode & 0o7777) | 0o700);
    folders.set(path, file);
  };
  try {
    for await (const entry of payloadEntries(pkg, { noDigest })) {
      const files = selection.namesOf(entry);
      if (files.length === 0) continue;
      const written = await attempt(files[0], () => {
        if (entry.kind === "directory") return openFolder(entry.file);
        return writeEntry(entry, files.map(({ path }) => target.place(path)));
      });
      if (written) files.forEach((file) => onFile?.(file));
    }
  } finally {
    // Last and deepest first: writing changes a folder's time, and its mode may forbid it.
    for (const [path, file] of [...folders].sort(([a], [b]) => b.length - a.length)) {
      await attempt(file, () => {
        Deno.utimeSync(path, file.mtime, file.mtime);
        Deno.chmodSync(path, file.mode & 0o7777);
      });
    }
  }
}
