import { UsageError, VERSION } from "../../lib/base/mod.ts";
import { type Command, formatHelp, helpRow, nearest } from "../framework/mod.ts";
import { loadSubcommands, subcommands } from "./subcommands.ts";

async function overview(): Promise<string> {
  const rows = [...await loadSubcommands()].map(([word, { summary }]) =>
    helpRow(word, summary, 20)
  );
  return `${formatHelp(command)}\nCommands:\n${rows.join("\n")}\n`;
}

/** Prints the version, without the command's name that others put first. */
export const showVersion: Command["run"] = (_args, io) => io.out(`rpmkit ${VERSION}\n`);

/** rpmkit itself, where the first word is no subcommand. */
export const command: Command = {
  name: "rpmkit",
  summary: "Small commands for RPM packagers that need no rpm",
  usage: ["COMMAND [OPTION...] [INPUT...]", "help [COMMAND]"],
  options: [
    { long: "help", short: "h", help: "List the commands" },
  ],
  examples: [
    { run: "rpmkit qf hello.spec", note: "List a spec's packages" },
    { run: "rpmkit help bumpspec", note: "Show a command's options and examples" },
  ],
  async run(args, io) {
    const asked = args.has("help") || args.operands[0] === "help";
    const name = args.operands.find((word) => word !== "help" && word !== "rpmkit");
    if (name === undefined) {
      io[asked ? "out" : "err"](await overview());
      return asked ? 0 : 2;
    }
    if (!Object.hasOwn(subcommands, name)) {
      const hint = await nearest(name, Object.keys(subcommands));
      throw new UsageError(`Unknown command "${name}". The nearest is ${hint}`);
    }
    if (!asked) throw new UsageError(`Put "${name}" first`);
    io.out(formatHelp((await subcommands[name]()).command));
  },
};
