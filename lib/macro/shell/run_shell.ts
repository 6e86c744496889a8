import { decodeBytes, RpmkitError } from "../../base/mod.ts";

/**
 * Runs a command through bash, or sh where there is no bash, and waits for it.
 * `env` is added to this process's environment. Like rpm, it ignores the exit status.
 */
export function runShell(
  command: string,
  { env, cwd }: { env?: Readonly<Record<string, string>>; cwd?: string } = {},
): { stdout: string; stderr: string } {
  let cause: unknown;
  for (const shell of ["/bin/bash", "bash", "/bin/sh", "sh"]) {
    try {
      const output = new Deno.Command(shell, { args: ["-c", command], env, cwd, stdin: "null" })
        .outputSync();
      return { stdout: decodeBytes(output.stdout), stderr: decodeBytes(output.stderr) };
    } catch (error) {
      cause = error;
      if (!(error instanceof Deno.errors.NotFound)) break;
    }
  }
  throw new RpmkitError(`Cannot start a shell: ${(cause as Error).message}`, { cause });
}
