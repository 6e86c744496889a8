import {
  type BatchCommand,
  BatchIo,
  filesFromOption,
  jobsOf,
  jobsOption,
  runBatch,
} from "./batch/mod.ts";
import { databaseOptions } from "./framework/database_options.ts";
import { type Arguments, dataFormat, type Io } from "./framework/mod.ts";
import { chooseSource, gatherOperands } from "./qf/choose_source.ts";
import { fileSource, packageOptions } from "./qf/file_source.ts";
import type { HeaderSource } from "./qf/header_source.ts";
import { canRunInParallel } from "./qf/parallel.ts";
import { type HeaderPrinter, headerPrinter } from "./qf/print_headers.ts";
import { listTags } from "./qf/query_tags.ts";
import { packageExpander, specOptions, specReader } from "./qf/spec_source.ts";
import { chooseView, type View, viewOptions } from "./qf/views.ts";

async function printerFor(
  source: HeaderSource,
  view: View,
  args: Arguments,
  io: Io,
): Promise<HeaderPrinter> {
  return headerPrinter(source, view, io, {
    verbose: args.has("verbose"),
    latestFirst: args.has("last"),
    expand: await packageExpander(args, io),
  });
}

export const command: BatchCommand = {
  name: "qf",
  summary: "Query specs, packages and installed systems",
  usage: [
    "[OPTION...] [SPEC | FOLDER | PACKAGE | MANIFEST | URL...]",
    "[OPTION...] [--root DIR] {NAME... | SELECTION}",
    "--querytags",
  ],
  options: [
    { long: "query", short: "q", help: "Accepted, as in rpm, and not needed" },
    ...viewOptions,
    { long: "querytags", help: "List the tags that a query format can use" },
    { long: "verbose", short: "v", help: "Show more of each file, dependency or tag" },
    filesFromOption,
    jobsOption,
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
  async run(args, target) {
    const io = new BatchIo(target);
    if (args.has("querytags")) return io.out(await listTags(args.has("verbose"), dataFormat(args)));
    const jobs = jobsOf(args);
    const view = chooseView(args);
    if (!gatherOperands(args, io)) return;
    const source = await chooseSource(args, io);
    const { print, finish } = await printerFor(source, view, args, io);
    await runBatch(source.operands, print, io, canRunInParallel(args, source.operands) ? jobs : 1);
    finish();
  },
  async prepareWorker(args, io) {
    const source = fileSource(args, io, { operands: [], readSpec: await specReader(args, io) });
    return (await printerFor(source, chooseView(args), args, io)).print;
  },
};
