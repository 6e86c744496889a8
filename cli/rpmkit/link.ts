import { join } from "@std/path";
import {
  encodeText,
  replaceFile,
  RpmkitError,
  statIfExists,
  UsageError,
} from "../../lib/base/mod.ts";
import { launchLine } from "../../lib/build/mod.ts";
import { commands } from "../commands.ts";
import type { Arguments, Command, Io } from "../framework/mod.ts";
import { outputFolder } from "./output_folder.ts";
import { standIns } from "./stand_ins.ts";

/** How a launcher starts, and how a later run knows that it may replace the file. */
const HEAD = "#!/bin/sh\n# Written by 'rpmkit link', which replaces this file when run again.\n";

/** Larger files are not read to see whether they are launchers. */
const MAX_LAUNCHER_BYTES = 65_536;

function isTaken(path: string): boolean {
  const found = statIfExists(path, { follow: false });
  if (!found) return false;
  return !found.isFile || found.size > MAX_LAUNCHER_BYTES ||
    !Deno.readTextFileSync(path).startsWith(HEAD);
}

function writeLauncher(path: string, words: string): void {
  const bytes = encodeText(`${HEAD}set -- ${words} "$@"\n${launchLine()}\n`);
  if (statIfExists(path)) replaceFile(path, bytes);
  else Deno.writeFileSync(path, bytes, { createNew: true, mode: 0o755 });
}

async function run(args: Arguments, io: Io): Promise<void> {
  if (args.has("exec") && !args.has("stand-ins")) throw new UsageError("--exec needs --stand-ins");
  const folder = outputFolder(args);
  const launchers = new Map(Object.keys(commands).map((name) => [join(folder, name), name]));
  // The folder may well be where rpmkit itself is installed.
  if (!isTaken(join(folder, "rpmkit"))) launchers.set(join(folder, "rpmkit"), "rpmkit");
  for (const name of args.has("stand-ins") ? Object.keys(standIns) : []) {
    launchers.set(join(folder, name), `rpmkit as ${args.has("exec") ? "--exec " : ""}${name}`);
  }
  await io.each(launchers.keys(), (file) => {
    if (isTaken(file)) {
      const message = "This is not a launcher, so it stays. Move it, or name another folder";
      throw new RpmkitError(message, { place: { file } });
    }
    writeLauncher(file, launchers.get(file)!);
    io.out(`${file}\n`);
  });
}

export const command: Command = {
  name: "rpmkit link",
  summary: "Write a launcher for each command into a folder",
  usage: ["[--stand-ins [--exec]] DIR"],
  options: [
    { long: "stand-ins", help: "Also write rpm, rpmbuild, spectool and the other tools' names" },
    { long: "exec", help: "Let the stand-ins' macros run programs, as rpm does" },
  ],
  examples: [
    { run: "rpmkit link ~/.local/bin", note: "Call the commands by their own names" },
    { run: "rpmkit link --stand-ins ~/.local/bin", note: "Serve scripts that call rpm's tools" },
  ],
  run,
};
