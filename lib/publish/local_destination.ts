import { join } from "@std/path";
import { AtomicFile, fileError, RpmkitError, writeAll } from "../base/mod.ts";
import type { Destination } from "./destination.ts";

/** Takes what a child process prints. */
export type Output = (bytes: Uint8Array) => void;

/** Runs a shell command, and fails unless it exits 0. `what` names it in the error. */
export async function runShell(
  what: string,
  command: string,
  { cwd, output, signal }: { cwd?: string; output?: Output; signal?: AbortSignal },
): Promise<void> {
  const streams = { stdin: "null", stdout: "piped", stderr: "piped" } as const;
  const child = new Deno.Command("sh", { args: ["-c", command], cwd, signal, ...streams }).spawn();
  await Promise.all([child.stdout, child.stderr].map(async (stream) => {
    for await (const bytes of stream) output?.(bytes);
  }));
  const { code } = await child.status;
  if (code !== 0) throw new RpmkitError(`${what} failed with exit status ${code}`);
}

/** Folders of this machine. */
export function localDestination(output?: Output): Destination {
  return {
    async upload(localPath: string, folder: string, name: string): Promise<void> {
      let copy: AtomicFile | undefined;
      try {
        await Deno.mkdir(folder, { recursive: true });
        copy = new AtomicFile(join(folder, name));
        for await (const bytes of (await Deno.open(localPath)).readable) writeAll(copy.file, bytes);
        copy.commit();
      } catch (error) {
        copy?.discard();
        throw fileError(error, "write", join(folder, name));
      }
    },
    async list(folder: string): Promise<string[]> {
      const entries = await Array.fromAsync(Deno.readDir(folder));
      return entries.filter(({ isDirectory }) => !isDirectory).map(({ name }) => name);
    },
    remove: (folder, name) => Deno.remove(join(folder, name)),
    run: (command, cwd) => runShell("LOCAL_POST_COMMAND", command, { cwd, output }),
    close: () => Promise.resolve(),
  };
}
