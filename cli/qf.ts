import { databaseOptions } from "./framework/database_options.ts";
import { type Command, dataFormat } from "./framework/mod.ts";
import { chooseSource } from "./qf/choose_source.ts";
import { packageOptions } from "./qf/file_source.ts";
import { printHeaders } from "./qf/print_headers.ts";
import { listTags } from "./qf/query_tags.ts";
import { packageExpander, specOptions } from "./qf/spec_source.ts";
import { chooseView, viewOptions } from "./qf/views.ts";

export const command: Command = {
  name: "qf",
  summary: "Query specs, packages and installed systems",
  usage: [
    "[OPTION...] [SPEC | PACKAGE | MANIFEST | URL...]",
    "[OPTION...] [--root DIR] {NAME... | SELECTION}",
    "--querytags",
  ],
  options: [
    { long: "query", short: "q", help: "Accepted, as in rpm, and not needed" },
    ...viewOptions,
    { long: "querytags", help: "List the tags that a query format can use" },
    { long: "verbose", short: "v", help: "Show more of each file, dependency or tag" },
    ...packageOptions,
    ...databaseOptions,
    ...specOptions,
  ],
  examples: [
    { run: "qf hello.spec", note: "List a spec's packages" },
    {
      run: "qf --srpm --qf '%{name} %{evr}\\n' *.spec",
      note: "Print each spec's name and version",
    },
    { run: "qf --buildrequires --without tests hello.spec", note: "List what a build needs" },
    { run: "qf --srpm --json < hello.spec", note: "Print every tag of the source package" },
    { run: "qf -il hello-1.0-1.noarch.rpm", note: "Describe a package and list its files" },
    { run: "qf --root /mnt/image -a --last", note: "List what is installed, latest first" },
  ],
  async run(args, io) {
    const verbose = args.has("verbose");
    if (args.has("querytags")) return io.out(await listTags(verbose, dataFormat(args)));
    const view = chooseView(args);
    const source = await chooseSource(args, io);
    const expand = await packageExpander(args, io);
    await printHeaders(source, view, io, { verbose, latestFirst: args.has("last"), expand });
  },
};
