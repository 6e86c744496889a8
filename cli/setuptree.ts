import { UsageError } from "../lib/base/mod.ts";
import { applyTreeChange, planTree } from "../lib/build/mod.ts";
import { macroOptions, macroSettings } from "./framework/macro_options.ts";
import {
  type Arguments,
  type Command,
  dataFormat,
  dataOptions,
  formatData,
  type Io,
} from "./framework/mod.ts";

async function run(args: Arguments, io: Io): Promise<void> {
  if (args.operands.length > 0) throw new UsageError("It takes no operand. Use --topdir DIR");
  const format = dataFormat(args);
  const dry = args.has("dry-run");
  const changes = await planTree(await macroSettings(args), args.value("topdir"));
  for (const change of changes) {
    if (!dry) applyTreeChange(change);
    if (format) continue;
    const { path, line } = change;
    if (line) io.out(`${dry ? "Would add" : "Added"} to ${path}: ${line}\n`);
    else io.out(`${dry ? "Would create" : "Created"} ${path}\n`);
  }
  if (format) io.out(await formatData(changes, format));
}

export const command: Command = {
  name: "setuptree",
  summary: "Make the folders in which packages are built",
  usage: ["[OPTIONS]"],
  options: [
    { long: "topdir", value: "DIR", help: "Put the tree here, and record that in your macro file" },
    { long: "dry-run", short: "n", help: "Print what is missing, and change nothing" },
    ...macroOptions,
    ...dataOptions,
  ],
  examples: [
    { run: "setuptree", note: "Make the tree where %_topdir points" },
    { run: "setuptree --topdir ~/packages --dry-run", note: "See what moving it would do" },
  ],
  run,
};
