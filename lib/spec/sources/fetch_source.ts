import { dirname } from "@std/path";
import { fileError, RpmkitError, statIfExists } from "../../base/mod.ts";
import { downloadFile, type DownloadFileOptions } from "../../transfer/mod.ts";
import { type SourceChecksum, verifyChecksum } from "./checksum_file.ts";
import type { SourceFile } from "./source_file.ts";

/** A source with a URL, where it belongs, and the checksums that it must have. */
export interface SourceDownload extends SourceFile {
  url: string;
  path: string;
  checksums: SourceChecksum[];
}

export interface FetchOptions extends DownloadFileOptions {
  /** Replace a file that is there. */
  force?: boolean;
  /** Give the outcome with no request and no write. */
  dryRun?: boolean;
}

/** Downloads a source unless it is there. A spec may name servers only, never local files. */
export async function fetchSource(
  { url, path, name, place, checksums }: SourceDownload,
  options: FetchOptions,
): Promise<"present" | "downloaded" | "wanted"> {
  const verify = async (file: string) => {
    for (const checksum of checksums) await verifyChecksum(file, checksum);
  };
  const old = statIfExists(path);
  if (old && !old.isFile) throw new RpmkitError("Not a regular file", { place: { file: path } });
  if (old && !options.force) {
    await verify(path);
    return "present";
  }
  if (!/^(https?|ftp):\/\//i.test(url)) {
    throw new RpmkitError(`Cannot get ${name}: only http, https and ftp URLs are downloaded`, {
      place,
    });
  }
  if (options.dryRun) return "wanted";
  try {
    Deno.mkdirSync(dirname(path), { recursive: true });
  } catch (error) {
    throw fileError(error, "make the folder", dirname(path));
  }
  await downloadFile(url, path, { ...options, verify });
  return "downloaded";
}
