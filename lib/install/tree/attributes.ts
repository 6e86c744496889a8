import { decodeBytes, fileError, reasonOf } from "../../base/mod.ts";
import { type FileInfo, filesOf, type Header } from "../../header/mod.ts";
import { payloadKind } from "../../package/mod.ts";
import { Owners } from "./owners.ts";
import { type RootTree, statusOf } from "./root_tree.ts";
import { isPresent } from "./types.ts";

/** Deno has no call for extended attributes. */
function setCapabilities(location: string, file: FileInfo, warn: (message: string) => void): void {
  try {
    const args = [file.caps, location];
    const { success, stderr } = new Deno.Command("setcap", { args, stdin: "null" }).outputSync();
    if (!success) throw new Error(decodeBytes(stderr).split("\n")[0]);
  } catch (error) {
    warn(`${file.path} lacks its capabilities (${file.caps}): setcap: ${reasonOf(error)}`);
  }
}

/**
 * Gives anything but a symlink its owner, mode and capabilities. Only root can give files away. A
 * file whose owner is unknown goes to root, and so loses its set-ID bit.
 */
export function applyAttributes(
  location: string,
  file: FileInfo,
  owners: Owners,
  warn: (message: string) => void,
): void {
  const uid = owners.require("user", file.user);
  const gid = owners.require("group", file.group);
  if (Deno.uid() === 0) Deno.chownSync(location, uid ?? 0, gid ?? 0);
  const lost = (uid === undefined ? 0o4000 : 0) | (gid === undefined ? 0o2000 : 0);
  Deno.chmodSync(location, file.mode & 0o7777 & ~lost);
  if (file.caps && payloadKind(file.mode) === "file") setCapabilities(location, file, warn);
}

/** Gives a symlink its owner, without following it. */
export async function applyLinkOwner(
  location: string,
  file: FileInfo,
  owners: Owners,
): Promise<void> {
  const ids = [owners.require("user", file.user), owners.require("group", file.group)];
  if (Deno.uid() === 0) (await import("node:fs")).lchownSync(location, ids[0] ?? 0, ids[1] ?? 0);
}

/** The installed files that are there, and are still of their packaged type. */
function* filesOnDisk(header: Header, tree: RootTree): Generator<[string, FileInfo]> {
  for (const file of filesOf(header).filter((file) => isPresent(file.state))) {
    const kind = payloadKind(file.mode);
    const location = kind === "directory" ? tree.locateTarget(file.path) : tree.locate(file.path);
    if (payloadKind(statusOf(location)?.mode ?? 0) === kind) yield [location, file];
  }
}

/** `--setperms`: gives an installed package's files their packaged modes. */
export function setPermissions(header: Header, tree: RootTree): void {
  for (const [location, file] of filesOnDisk(header, tree)) {
    try {
      if (payloadKind(file.mode) !== "symlink") Deno.chmodSync(location, file.mode & 0o7777);
    } catch (error) {
      throw fileError(error, "set its mode", file.path);
    }
  }
}

/** `--setugids`: gives them their packaged owners. The system clears set-ID bits as it does so. */
export async function setOwners(
  header: Header,
  tree: RootTree,
  warn?: (message: string) => void,
): Promise<void> {
  const { lchownSync } = await import("node:fs");
  const owners = new Owners(tree, warn);
  for (const [location, file] of filesOnDisk(header, tree)) {
    const uid = owners.require("user", file.user) ?? 0;
    try {
      lchownSync(location, uid, owners.require("group", file.group) ?? 0);
    } catch (error) {
      throw fileError(error, "set its owner", file.path);
    }
  }
}
