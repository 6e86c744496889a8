import type { Arguments, Command, Io } from "./framework/mod.ts";
import { maintain } from "./installrpm/maintain.ts";
import { installOptions, modeOf } from "./installrpm/options.ts";
import { transact } from "./installrpm/transact.ts";

function run(args: Arguments, io: Io): Promise<void> {
  const mode = modeOf(args);
  return mode === "install" || mode === "upgrade" || mode === "freshen" || mode === "erase"
    ? transact(mode, args, io)
    : maintain(mode, args, io);
}

export const command: Command = {
  name: "installrpm",
  summary: "Install, upgrade and erase packages under a root",
  usage: [
    "-i|-U|-F --root DIR [OPTIONS] PACKAGE...",
    "-e --root DIR [OPTIONS] NAME...",
    "-i [OPTIONS] SOURCE-PACKAGE...",
    "--initdb|--rebuilddb --root DIR",
    "--import --root DIR KEYFILE...",
    "--setperms|--setugids --root DIR -a|NAME...",
  ],
  options: installOptions,
  examples: [
    { run: "installrpm --root image -Uvh *.rpm", note: "Install or upgrade packages in an image" },
    { run: "installrpm --root image -e --test hello", note: "See whether a package can go" },
    { run: "installrpm -i hello-1.0-1.src.rpm", note: "Unpack into the build tree" },
  ],
  run,
};
