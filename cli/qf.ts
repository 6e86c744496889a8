import { type Command, dataFormat } from "./framework/mod.ts";
import { printHeaders } from "./qf/print_headers.ts";
import { listTags } from "./qf/query_tags.ts";
import { specOptions, specSource } from "./qf/spec_source.ts";
import { chooseView, viewOptions } from "./qf/views.ts";

export const command: Command = {
  name: "qf",
  summary: "Query specs",
  usage: ["[OPTION...] [SPEC...]", "--querytags"],
  options: [
    { long: "query", short: "q", help: "Accepted, as in rpm, and not needed" },
    ...viewOptions,
    { long: "querytags", help: "List the tags that a query format can use" },
    { long: "verbose", short: "v", help: "Show the type of each dependency or tag" },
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
  ],
  async run(args, io) {
    const verbose = args.has("verbose");
    if (args.has("querytags")) return io.out(await listTags(verbose, dataFormat(args)));
    const view = chooseView(args);
    await printHeaders(await specSource(args, io), view, io, verbose);
  },
};
