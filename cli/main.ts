/** `rpmkit COMMAND …`: the entry that reaches every command. */
import { UsageError } from "../lib/base/mod.ts";
import { commands } from "./commands.ts";
import { type Command, helpRow, nearest, runCommand } from "./framework/mod.ts";

async function listCommands(): Promise<string> {
  const rows = await Promise.all(
    Object.entries(commands).map(async ([name, load]) =>
      helpRow(name, (await load()).command.summary, 20)
    ),
  );
  return `rpmkit: ${rpmkit.summary}\n\nUsage:\n  rpmkit ${rpmkit.usage[0]}\n\n` +
    `Commands:\n${rows.join("\n")}\n\n'rpmkit COMMAND --help' shows options and examples.\n`;
}

const rpmkit: Command = {
  name: "rpmkit",
  summary: "Small commands for RPM packagers that need no rpm",
  usage: ["COMMAND [OPTION...] [INPUT...]"],
  options: [{ long: "help", short: "h", help: "List the commands" }],
  examples: [],
  async run(args, io) {
    const [name] = args.operands;
    if (args.has("help") || name === "help") return io.out(await listCommands());
    if (name === undefined) {
      io.err(await listCommands());
      return 2;
    }
    const hint = await nearest(name, Object.keys(commands));
    throw new UsageError(`Unknown command "${name}". The nearest is ${hint}`);
  },
};

const [name, ...rest] = Deno.args;
Deno.exit(
  Object.hasOwn(commands, name)
    ? await runCommand((await commands[name]()).command, rest)
    : await runCommand(rpmkit, Deno.args.slice(0, 1)),
);
