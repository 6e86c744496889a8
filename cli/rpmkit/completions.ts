import { UsageError } from "../../lib/base/mod.ts";
import { commands } from "../commands.ts";
import { type Command, optionsOf } from "../framework/mod.ts";
import { bashCompletion, fishCompletion, zshCompletion } from "./shell_scripts.ts";
import { standIns } from "./stand_ins.ts";
import { loadSubcommands } from "./subcommands.ts";

const SHELLS = new Map([["bash", bashCompletion], ["zsh", zshCompletion], [
  "fish",
  fishCompletion,
]]);

export const command: Command = {
  name: "rpmkit completions",
  summary: "Print a shell's completions for every command",
  usage: ["bash|zsh|fish"],
  options: [],
  examples: [
    { run: "source <(rpmkit completions bash)", note: "Complete in this bash" },
    { run: "rpmkit completions fish | source", note: "Complete in this fish" },
  ],
  async run({ operands }, io) {
    const write = operands.length === 1 && SHELLS.get(operands[0]);
    if (!write) throw new UsageError("Name one shell: bash, zsh or fish");
    const all = await loadSubcommands();
    const words: Record<string, string[]> = {
      as: Object.keys(standIns),
      completions: [...SHELLS.keys()],
      help: [...all.keys()],
    };
    const help = { ...command, summary: "Show a command's help" };
    io.out(write([...all.set("help", help)].map(([name, one]) => ({
      name,
      summary: one.summary,
      options: optionsOf(one),
      executable: Object.hasOwn(commands, name),
      operands: words[name],
    }))));
  },
};
