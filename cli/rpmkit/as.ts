import { UsageError } from "../../lib/base/mod.ts";
import type { Command } from "../framework/mod.ts";
import { standIns } from "./stand_ins.ts";

/** The help and the errors of `rpmkit as`. A known tool's name never gets here: see `chooseCall`. */
export const command: Command = {
  name: "rpmkit as",
  summary: "Run the command line of rpm, rpmspec or another tool that rpmkit stands in for",
  usage: ["[--exec] TOOL [ARGUMENT...]"],
  options: [{ long: "exec", help: "Let macros run programs and reach any file, as rpm does" }],
  examples: [{ run: "rpmkit as rpm -qpi hello-1.0-1.noarch.rpm", note: "Describe a package" }],
  run() {
    throw new UsageError(`Name one of these tools: ${Object.keys(standIns).join(", ")}`);
  },
};
