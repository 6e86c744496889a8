import { UsageError } from "../../lib/base/mod.ts";
import { databasePlaceOptions } from "../framework/database_options.ts";
import { Arguments, type Command } from "../framework/mod.ts";
import { command as qf } from "../qf.ts";

export const command: Command = {
  name: "rpmls",
  summary: "List the files of packages, with their modes",
  usage: ["[-a] [-l] {PACKAGE | NAME}..."],
  options: [
    { long: "all", short: "a", help: "List every installed package that matches a pattern" },
    { long: "long", short: "l", help: "Show the owner and group too" },
    ...databasePlaceOptions,
  ],
  examples: [{ run: "rpmls -l hello-1.0-1.noarch.rpm", note: "List a package with its owners" }],
  run(args, io) {
    if (args.operands.length === 0 && !args.has("all")) throw new UsageError("Name a package");
    const owners = args.has("long") ? "%-8{FILEUSERNAME} %-8{FILEGROUPNAME} " : "";
    const query = new Arguments();
    query.operands.push(...args.operands);
    query.given.push(...args.given.filter(({ name }) => name !== "long"), {
      name: "queryformat",
      value: `[%-11{FILEMODES:perms} ${owners}%{FILENAMES}\n]`,
    });
    return qf.run(query, io);
  },
};
