import type { Command } from "../framework/mod.ts";
import { subcommands } from "./subcommands.ts";

/**
 * The command that rpmkit's arguments name, and the arguments left for it. A worker thread makes
 * the same choice again, so choosing has no effects.
 */
export async function chooseCall(words: string[]): Promise<{ command: Command; argv: string[] }> {
  const [first, ...argv] = words;
  // A launcher names the executable that it wants, and that can be rpmkit itself.
  if (first === "rpmkit") return await chooseCall(argv);
  if (first === "as") {
    const { standIns } = await import("./stand_ins.ts");
    const exec = argv[0] === "--exec";
    const [name, ...rest] = argv.slice(exec ? 1 : 0);
    if (!Object.hasOwn(standIns, name)) {
      return { command: (await subcommands.as()).command, argv: name ? [name] : [] };
    }
    const command = { ...await standIns[name](rest), name };
    const canExec = command.options.some(({ long }) => long === "exec");
    return { command, argv: command.argv ?? (exec && canExec ? ["--exec", ...rest] : rest) };
  }
  if (Object.hasOwn(subcommands, first)) {
    return { command: (await subcommands[first]()).command, argv };
  }
  const { command, showVersion } = await import("./rpmkit.ts");
  if (first === "--version") return { command: { ...command, run: showVersion }, argv: [] };
  // What follows a mistyped command is that command's, and would hide the mistake.
  return { command, argv: /^(-|help$)/.test(first) ? words : words.slice(0, 1) };
}
