import { fromFileUrl, join, resolve } from "@std/path";
import { decodeBytes, encodeText } from "../../lib/base/mod.ts";
import { denoFlags } from "../../scripts/deno_flags.ts";

export const ROOT = resolve(fromFileUrl(new URL("../..", import.meta.url)));

export const fixture = (name: string) => join(ROOT, "fixtures", name);

export interface RunOptions {
  stdin?: string | Uint8Array;
  cwd?: string;
  env?: Record<string, string>;
}

/** The same environment for every test, whatever the caller's holds. HOME has no settings. */
export function testEnv(env: Record<string, string> = {}) {
  const cache = Deno.env.get("XDG_CACHE_HOME") ?? `${Deno.env.get("HOME")}/.cache`;
  return {
    PATH: `${Deno.env.get("PATH")}:/usr/sbin:/sbin`,
    HOME: "/nonexistent",
    DENO_DIR: Deno.env.get("DENO_DIR") ?? `${cache}/deno`,
    TZ: "UTC",
    LC_ALL: "C.UTF-8",
    NO_COLOR: "1",
    ...env,
  };
}

/** Runs any program to its end. */
export async function runProgram(program: string, args: string[], options: RunOptions = {}) {
  const { stdin, cwd } = options;
  const child = new Deno.Command(program, {
    args,
    cwd,
    clearEnv: true,
    env: testEnv(options.env),
    stdin: stdin === undefined ? "null" : "piped",
    stdout: "piped",
    stderr: "piped",
  }).spawn();
  const output = child.output();
  if (stdin !== undefined) {
    const bytes = typeof stdin === "string" ? encodeText(stdin) : stdin;
    // A program may end without reading all of its input.
    await ReadableStream.from([bytes]).pipeTo(child.stdin).catch(() => {});
  }
  const { code, stdout, stderr } = await output;
  return { code, stdout: decodeBytes(stdout), stderr: decodeBytes(stderr), bytes: stdout };
}

/** The words that start a command: the built one where RPMKIT_BIN names it, else the source. */
export function commandLine(name: string): string[] {
  const bin = Deno.env.get("RPMKIT_BIN");
  if (bin) return [resolve(ROOT, bin, name)];
  const main = [`--config=${ROOT}/deno.json`, ...denoFlags(), `${ROOT}/cli/main.ts`];
  return [Deno.execPath(), "run", "-A", ...main, ...name === "rpmkit" ? [] : [name]];
}

/** Runs one of our commands to its end. */
export function run(name: string, args: string[], options: RunOptions = {}) {
  const [program, ...start] = commandLine(name);
  return runProgram(program, [...start, ...args], options);
}
