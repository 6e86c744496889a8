import { payloadKind } from "../../package/mod.ts";
import type { FilePlan } from "./check_files.ts";
import { splitPath, statusOf } from "./root_tree.ts";
import { type Claim, isPresent } from "./types.ts";

/** What is left on one file system as the transaction goes on. */
interface Disk {
  /** Its topmost folder inside the root. */
  mount: string;
  blockSize: number;
  blocks: number;
  inodes: number;
}

function amount(bytes: number): string {
  return bytes > 2 ** 20 ? `${Math.ceil(bytes / 2 ** 20)}MB` : `${Math.ceil(bytes / 1024)}KB`;
}

/**
 * The packages that will not fit. A package needs room for all its files beside those they replace,
 * since it is unpacked whole before any is renamed.
 */
export async function spaceProblems(
  { tree, claims }: FilePlan,
  paths: ReadonlyMap<string, readonly Claim[]>,
): Promise<string[]> {
  if (![...claims.keys()].some(({ action }) => action === "install")) return [];
  const { statfsSync } = await import("node:fs");
  const byDevice = new Map<number, Disk>();
  const byFolder = new Map<string, Disk>();
  const diskAt = (location: string, mount: string): Disk | undefined => {
    const status = statusOf(location);
    if (!status) return;
    if (!byDevice.has(status.dev)) {
      const { bsize, blocks, bavail, files, ffree } = statfsSync(location);
      byDevice.set(status.dev, {
        mount,
        blockSize: bsize || 4096,
        blocks: blocks ? bavail : Infinity,
        inodes: files ? ffree : Infinity,
      });
    }
    return byDevice.get(status.dev);
  };
  const rootDisk = (location: string): Disk =>
    diskAt(`${location}/`, "/") ?? rootDisk(splitPath(location)[0]);
  const diskOf = (folder: string): Disk => {
    if (!byFolder.has(folder)) {
      const above = folder ? diskOf(splitPath(folder)[0]) : rootDisk(tree.root);
      byFolder.set(folder, folder && diskAt(tree.locateTarget(folder), folder) || above);
    }
    return byFolder.get(folder)!;
  };
  const count = ({ file }: Claim, sign: 1 | -1): Disk => {
    const disk = diskOf(splitPath(file.path)[0]);
    const size = payloadKind(file.mode) === "file" ? file.size : 0;
    disk.blocks += sign * Math.ceil(size / disk.blockSize) / file.nlink;
    disk.inodes += sign / file.nlink;
    return disk;
  };
  const replaces = new Map<Claim, Claim>();
  for (const rivals of paths.values()) {
    let previous = rivals.find((claim) => claim.number !== undefined && isPresent(claim.state));
    for (const claim of rivals.filter(({ fate }) => fate === "write")) {
      if (previous) replaces.set(claim, previous);
      previous = claim;
    }
  }
  const problems: string[] = [];
  for (const [{ action, label }, own] of claims) {
    const taking = action === "install" ? own.filter(({ fate }) => fate !== "skip") : [];
    for (const disk of new Set(taking.map((claim) => count(claim, -1)))) {
      const lack = disk.blocks < 0
        ? `${amount(-disk.blocks * disk.blockSize)} more space`
        : disk.inodes < 0 && `${Math.ceil(-disk.inodes)} more inodes`;
      if (!lack) continue;
      problems.push(`installing package ${label} needs ${lack} on the ${disk.mount} filesystem`);
    }
    for (const claim of own) {
      const freed = claim.fate === "remove" ? claim : replaces.get(claim);
      if (freed) count(freed, 1);
    }
  }
  return problems;
}
