import { FileFlag, type FileInfo, Tag } from "../../header/mod.ts";
import { createHasher, hashName, payloadKind } from "../../package/mod.ts";
import { statusOf } from "./root_tree.ts";
import type { Claim, Fate } from "./types.ts";

const MD5 = 1;

/** Whether two packaged files have one type and content. */
export function sameContent(a: FileInfo, b: FileInfo): boolean {
  const kind = payloadKind(a.mode);
  if (kind !== payloadKind(b.mode)) return false;
  if (kind === "file") return a.size === b.size && a.digest === b.digest;
  if (kind === "symlink") return a.linkTo === b.linkTo;
  return !kind.endsWith("device") || a.rdev === b.rdev;
}

async function isOnDisk(claim: Claim, location: string, status: Deno.FileInfo): Promise<boolean> {
  const { file, header } = claim;
  const kind = payloadKind(file.mode);
  if (kind !== payloadKind(status.mode ?? 0)) return false;
  if (kind === "symlink") return Deno.readLinkSync(location) === file.linkTo;
  if (kind !== "file") return true;
  const algorithm = header.number(Tag.FILEDIGESTALGO) || MD5;
  if (status.size !== file.size || !hashName(algorithm)) return false;
  const hasher = await createHasher(algorithm);
  using input = Deno.openSync(location);
  const buffer = new Uint8Array(Math.min(file.size + 1, 65536));
  for (let count; (count = input.readSync(buffer));) hasher.update(buffer.subarray(0, count));
  return hasher.hex() === file.digest.toLowerCase();
}

/** What installing a config file does, given the installed packages that have its path. */
export async function configFate(
  claim: Claim,
  earlier: readonly Claim[],
  location: string,
  allFiles: boolean,
): Promise<Fate> {
  const { flags, mode } = claim.file;
  const status = statusOf(location);
  if (!status) {
    return earlier.length > 0 && flags & FileFlag.MISSINGOK && !allFiles ? "skip" : "write";
  }
  if (payloadKind(mode) === "directory") return "write";
  for (const known of [claim, ...earlier]) {
    if (await isOnDisk(known, location, status)) return "write";
  }
  if (earlier.some((old) => sameContent(old.file, claim.file))) return "skip";
  if (flags & FileFlag.NOREPLACE) return "rpmnew";
  return earlier.length > 0 ? "rpmsave" : "rpmorig";
}

/** What erasing a config file does. */
export async function erasedConfigFate(claim: Claim, location: string): Promise<Fate> {
  if (claim.file.flags & FileFlag.GHOST) return "skip";
  const status = statusOf(location);
  if (!status || payloadKind(claim.file.mode) === "directory") return "remove";
  return await isOnDisk(claim, location, status) ? "remove" : "rpmsave";
}
