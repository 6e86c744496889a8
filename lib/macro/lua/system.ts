import type { LuaStream } from "./machine.ts";

/** A program to run. Paths are as Lua sees them. */
export interface LuaProcess {
  argv: string[];
  cwd: string;
  env: Record<string, string>;
  /** A file for standard input, which is otherwise empty. */
  stdin?: string;
}

/**
 * All that Lua can do to files and processes: a part of Deno's API, so that another implementation
 * can confine it to a root. Paths are absolute, and a failure is an error with a `code` ("ENOENT").
 */
export interface LuaSystem extends
  Pick<
    typeof Deno,
    | "chmodSync"
    | "chownSync"
    | "cwd"
    | "linkSync"
    | "lstatSync"
    | "mkdirSync"
    | "readDirSync"
    | "readLinkSync"
    | "realPathSync"
    | "removeSync"
    | "renameSync"
    | "statSync"
    | "symlinkSync"
    | "utimeSync"
  > {
  openSync(path: string, options: Deno.OpenOptions): LuaStream;
  run(process: LuaProcess): Deno.CommandOutput;
}

/** This machine's files and processes. */
export function hostSystem(): LuaSystem {
  return Object.assign(Object.create(Deno), {
    run({ argv, cwd, env, stdin }: LuaProcess): Deno.CommandOutput {
      const [program, ...args] = stdin
        ? ["/bin/sh", "-c", 'exec "$@" <"$0"', stdin, ...argv]
        : argv;
      const options = { args, cwd, env, clearEnv: true, stdin: "null" as const };
      return new Deno.Command(program, options).outputSync();
    },
  });
}
