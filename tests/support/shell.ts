import { commands } from "../../cli/commands.ts";
import { commandLine, type RunOptions, runProgram, testEnv } from "./run.ts";
import { tempDir } from "./temp_dir.ts";

const quote = (word: string) => `'${word.replaceAll("'", `'\\''`)}'`;

/** Runs a bash script with our commands, built or from source, on PATH. Any failure ends it. */
export async function runShell(script: string, options: RunOptions = {}) {
  using bin = tempDir();
  for (const name of ["rpmkit", ...Object.keys(commands)]) {
    const launcher = `#!/bin/sh\nexec ${commandLine(name).map(quote).join(" ")} "$@"\n`;
    Deno.chmodSync(bin.write(name, launcher), 0o755);
  }
  const env = { ...options.env, PATH: `${bin.path}:${testEnv(options.env).PATH}` };
  return await runProgram("bash", ["-euo", "pipefail", "-c", script], { ...options, env });
}
