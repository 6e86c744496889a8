import { UsageError } from "../../lib/base/mod.ts";
import { commands } from "../commands.ts";
import { databasePlaceOptions } from "../framework/database_options.ts";
import { Arguments, type Command, type Io, type Option } from "../framework/mod.ts";
import { addOptions } from "./adapt.ts";

/** What rpm takes in every mode. A command's own option of the same name comes first. */
const COMMON: Option[] = [
  { long: "eval", short: "E", value: "TEXT", help: "Print the text with its macros expanded" },
  { long: "quiet", help: "Print no results" },
  { long: "verbose", short: "v", help: "Accepted, as in rpm" },
  { long: "noplugins", help: "Accepted, as in rpm; always the case" },
  ...databasePlaceOptions,
];

function definedDbpath({ name, value }: Arguments["given"][number]): string | undefined {
  return name === "define" ? /^\s*%?_dbpath\s+(.*?)\s*$/s.exec(value)?.[1] : undefined;
}

/** `-D '_dbpath DIR'` and `--dbpath DIR` mean the same, and commands read one or the other. */
function mirrorDbpath(args: Arguments): void {
  for (const [at, { name, value }] of [...args.given.entries()].reverse()) {
    const defined = definedDbpath({ name, value });
    if (defined && defined.includes("%")) {
      throw new UsageError("Give the database's folder without macros, as --dbpath DIR");
    }
    if (defined) args.given.splice(at, 0, { name: "dbpath", value: defined });
    if (name === "dbpath" && value && args.has("eval")) {
      args.given.splice(at, 0, { name: "define", value: `_dbpath ${value}` });
    }
  }
}

/** Prints each `-E`. As in rpm, they see no spec. */
async function evaluate(args: Arguments, io: Io): Promise<void> {
  const alone = new Arguments();
  alone.given.push(...args.given.filter(({ name }) => name !== "parse" && name !== "showrc"));
  await (await commands.evalspec()).command.run(alone, io);
}

const NO_MATCH =
  /^\w+: ((?:Package .* is not installed|File .* is not owned by any package|Group .* does not contain any packages|No package .*)\n)$/;

/** rpm says that nothing matched on standard output, in lower case, and scripts look for it there. */
function printMissesAsRpm(io: Io): void {
  const err = io.err.bind(io);
  io.err = (text) => {
    const miss = NO_MATCH.exec(text)?.[1];
    if (miss) io.out(miss[0].toLowerCase() + miss.slice(1));
    else err(text);
  };
}

/** One of our commands as a mode of rpm, with the options that all its modes share. */
export async function rpmMode(name: string): Promise<Command> {
  const { command } = await commands[name]();
  const ownsQuiet = command.options.some(({ long }) => long === "quiet");
  // rpmbuild's -r is a stage, and it has no root to check BuildRequires in.
  const common = COMMON.filter(({ long }) => name !== "buildrpm" || long !== "root");
  const options = command.options.map((own) => own.long === "root" ? { ...own, short: "r" } : own);
  return {
    ...command,
    options: addOptions(options, common),
    async run(args, io) {
      mirrorDbpath(args);
      const onlyEval = name === "evalspec" && !args.has("parse") && !args.has("showrc");
      if (onlyEval && args.operands.length > 0) {
        throw new UsageError(`No mode takes "${args.operands[0]}". Add one, such as -q`);
      }
      if (args.has("eval")) await evaluate(args, io);
      if (onlyEval || io.failed) return;
      const left = args.given.filter((option) =>
        option.name !== "eval" && !(name === "installrpm" && definedDbpath(option))
      );
      args.given.splice(0, Infinity, ...left);
      if (args.has("quiet") && !ownsQuiet && name !== "evalspec") io.out = () => {};
      if (name === "qf" || name === "verifyrpm") printMissesAsRpm(io);
      return await command.run(args, io);
    },
  };
}
