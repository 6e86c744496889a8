import { decodeBytes, statIfExists, temporaryName, writeAll } from "../../base/mod.ts";
import { deviceNumbers, type PayloadEntry } from "../payload/mod.ts";
import { requireUtf8 } from "./safe_name.ts";

/** Deno has no call for FIFOs and devices. */
function makeNode(program: string, args: string[]): void {
  const { success, stderr } = new Deno.Command(program, { args, stdin: "null" }).outputSync();
  if (!success) throw new Error(`${program}: ${decodeBytes(stderr).trim().split(": ").pop()}`);
}

/** Makes anything but a folder at an unused path, with its time, and open to its owner alone. */
export async function createEntry(entry: PayloadEntry, path: string): Promise<void> {
  const { kind, file } = entry;
  if (kind === "file") {
    using output = Deno.openSync(path, { createNew: true, write: true, mode: 0o600 });
    for await (const chunk of entry.content()) writeAll(output, chunk);
    output.utimeSync(file.mtime, file.mtime);
  } else {
    if (kind === "symlink") Deno.symlinkSync(requireUtf8(file.linkTo), path);
    else if (kind === "fifo") makeNode("mkfifo", ["-m", "600", path]);
    else if (kind === "block-device" || kind === "character-device") {
      makeNode("mknod", ["-m", "600", path, kind[0], ...deviceNumbers(file.rdev).map(String)]);
    } else throw new Error(`its type (${kind}) cannot be created`);
    (await import("node:fs")).lutimesSync(path, file.mtime, file.mtime);
  }
}

/** Makes something under a temporary name, and renames it, which follows no symlink at `path`. */
async function replace(path: string, make: (temporary: string) => unknown): Promise<void> {
  const temporary = temporaryName(path);
  try {
    await make(temporary);
    Deno.renameSync(temporary, path);
  } catch (error) {
    if (statIfExists(temporary, { follow: false })) Deno.removeSync(temporary);
    throw error;
  }
}

/**
 * Writes anything but a folder, with its mode and time, and hard links to it at the further paths.
 * It takes a name only when it is whole and its digest is right.
 */
export async function writeEntry(entry: PayloadEntry, paths: readonly string[]): Promise<void> {
  const [first, ...others] = new Set(paths);
  await replace(first, async (temporary) => {
    await createEntry(entry, temporary);
    if (entry.kind !== "symlink") Deno.chmodSync(temporary, entry.file.mode & 0o7777);
  });
  for (const path of others) await replace(path, (temporary) => Deno.linkSync(first, temporary));
}
