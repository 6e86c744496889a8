import { dirname, join, normalize, resolve } from "@std/path";
import { RpmkitError, statIfExists } from "../lib/base/mod.ts";
import { expandKnown, loadMacros } from "../lib/macro/mod.ts";
import {
  type EvaluatedSpec,
  evaluateSpec,
  readChecksums,
  requireKnownSource,
  type SourceDownload,
  sourceFile,
  sourceLabel,
  type SpecSource,
  SpecText,
} from "../lib/spec/mod.ts";
import { DEFAULT_RETRIES, redactUrl } from "../lib/transfer/mod.ts";
import { BatchIo, distinctFiles, filesFromOption, specInputs } from "./batch/mod.ts";
import { macroOptions, macroSettings } from "./framework/macro_options.ts";
import {
  type Arguments,
  type Command,
  dataFormat,
  dataOptions,
  formatData,
  type Io,
  numberOf,
  readInput,
} from "./framework/mod.ts";
import { checkSources, type SpecFiles, writeSources } from "./getsources/checksums.ts";
import { downloadAll } from "./getsources/download_all.ts";

const DEFAULT_JOBS = 4;
const OUTCOMES = {
  present: "Present",
  downloaded: "Downloaded",
  wanted: "Would download",
  ok: "OK",
};

/** Makes the filter that -a, -S, -P, -s and -p ask for. It gives sources before patches. */
function chooser(args: Arguments): (spec: EvaluatedSpec) => SpecSource[] {
  const kinds = [["source", "sources"], ["patch", "patches"]].map(([kind, plural]) => ({
    kind,
    whole: args.has(plural) || args.has("all"),
    numbers: args.values(kind).flatMap((it) => it.split(",")).map((it) => numberOf(kind, it)),
  }));
  const everything = kinds.every(({ whole, numbers }) => !whole && numbers.length === 0);
  return (spec) =>
    kinds.flatMap(({ kind, whole, numbers }) => {
      const all = spec.sources.filter((it) => it.kind === kind).sort((a, b) => a.number - b.number);
      const missing = numbers.find((number) => !all.some((it) => it.number === number));
      if (missing !== undefined) throw new Error(`There is no ${kind} number ${missing}`);
      return all.filter(({ number }) => everything || whole || numbers.includes(number));
    });
}

async function run(args: Arguments, target: Io): Promise<void> {
  const io = new BatchIo(target);
  const format = dataFormat(args);
  const choose = chooser(args);
  const [get, check, write] = ["get-files", "check", "write-sources"].map((it) => args.has(it));
  const dryRun = args.has("dry-run");
  const acts = get || check || write;
  args.oneOf("directory", "sourcedir");
  args.oneOf("check", "write-sources");
  const jobs = args.number("jobs", 1) ?? DEFAULT_JOBS;
  const retries = args.number("retries", 0) ?? DEFAULT_RETRIES;
  const inputs = distinctFiles(specInputs(args, io));
  const macros = await loadMacros(await macroSettings(args));
  io.report(macros.diagnostics);

  const records: object[] = [];
  const emit = (text: string, record: object) =>
    format ? records.push(record) : io.out(`${text}\n`);
  function tell(path: string, status: keyof typeof OUTCOMES, url?: string): void {
    const from = url && status === "wanted" ? ` from ${url}` : "";
    emit(`${OUTCOMES[status]}: ${normalize(path)}${from}`, { path: normalize(path), status, url });
    io.flush();
  }
  const specs: (SpecFiles & { paths: string[] })[] = [];
  const downloads = new Map<string, SourceDownload>();

  await io.eachWithProgress(inputs, async (input) => {
    const { bytes, name: file } = readInput(input);
    const spec = await evaluateSpec(SpecText.fromBytes(bytes, file), macros);
    io.report(spec.diagnostics);
    const sources = choose(spec);
    await io.each(!acts || args.has("list-files") ? sources : [], (source) => {
      requireKnownSource(spec, source);
      const { kind, number, url, fileName } = source;
      const text = `${inputs.length > 1 ? `${file}: ` : ""}${sourceLabel(source)}: ${url}`;
      emit(text, { file, kind, number, url, fileName });
    });
    if (!acts) return;

    const folder = args.has("sourcedir")
      ? expandKnown(spec.macros, "%{_sourcedir}")
      : args.value("directory") || ".";
    const list = args.value("sources-file") ?? join(dirname(input), "sources");
    if (write && specs.some((other) => resolve(other.list) === resolve(list))) {
      throw new Error(`Another spec also writes ${list}`);
    }
    if (write) { for (const source of spec.sources) sourceFile(spec, source, file); }
    const chosen = sources.map((source) => sourceFile(spec, source, file));
    // Outside dist-git, `sources` may well be a folder.
    const listed = get && !write && statIfExists(list)?.isFile ? readChecksums(list)! : [];
    // A spec that is refused adds no download.
    const own = new Map<string, SourceDownload>();
    for (const { url, ...source } of get ? chosen : []) {
      if (!url) continue;
      const path = join(folder, source.name);
      const key = resolve(path);
      const twin = own.get(key) ?? downloads.get(key);
      if (twin && twin.url !== url || [input, list].some((it) => resolve(it) === key)) {
        throw new RpmkitError(`Two different files would be saved as ${path}`, source);
      }
      const checksums = listed.filter(({ name }) => name === source.name);
      own.set(key, {
        ...source,
        url,
        path,
        checksums: checksums.concat(twin?.checksums ?? []),
      });
    }
    for (const [key, download] of own) downloads.set(key, download);
    const paths = [...own.keys()];
    specs.push({ names: spec.sources.map((it) => it.fileName), chosen, folder, list, paths });
  });

  const arrived = new Set<string>();
  const options = { env: Deno.env.toObject(), force: args.has("force"), dryRun, retries };
  await downloadAll([...downloads.values()], jobs, options, io, ({ path, url }, outcome) => {
    arrived.add(resolve(path));
    tell(path, outcome, redactUrl(url));
  });
  await io.each(specs.filter(({ paths }) => paths.every((it) => arrived.has(it))), async (spec) => {
    if (check && !(get && dryRun)) await checkSources(spec, io, (path) => tell(path, "ok"));
    if (write && dryRun) io.note(`Would write ${spec.list}`);
    else if (write) await writeSources(spec, io);
  });
  if (format) io.out(await formatData(records, format));
}

export const command: Command = {
  name: "getsources",
  summary: "List, download and check the sources and patches of specs",
  usage: ["[OPTIONS] [-l] [SPEC...]", "[OPTIONS] [-g] [--check | --write-sources] [SPEC...]"],
  options: [
    { long: "list-files", short: "l", aliases: ["list", "lf"], help: "List them (the default)" },
    { long: "get-files", short: "g", aliases: ["gf"], help: "Download those that have a URL" },
    { long: "check", help: "Check the files against the sources file" },
    { long: "write-sources", help: "Write the files' checksums to the sources file" },
    { long: "all", short: "a", help: "Take sources and patches (the default)" },
    { long: "debug", short: "D", help: "Accepted, as in spectool" },
    { long: "sources", short: "S", help: "Take all sources" },
    { long: "patches", short: "P", help: "Take all patches" },
    { long: "source", short: "s", value: "N,...", help: "Take the sources with these numbers" },
    { long: "patch", short: "p", value: "N,...", help: "Take the patches with these numbers" },
    { long: "directory", short: "C", value: "DIR", help: "Keep the files in this folder" },
    { long: "sourcedir", short: "R", help: "Keep the files in %{_sourcedir}" },
    { long: "sources-file", value: "FILE", help: "Use this in place of sources beside the spec" },
    { long: "force", short: "f", help: "Download files that are there already" },
    { long: "dry-run", short: "n", aliases: ["dryrun"], help: "Download and write nothing" },
    { long: "jobs", short: "j", value: "N", help: `Download N at once (${DEFAULT_JOBS})` },
    { long: "retries", value: "N", help: `Try again up to N times (${DEFAULT_RETRIES})` },
    filesFromOption,
    ...macroOptions.map((it) => it.long === "define" ? { ...it, short: "d" } : it),
    ...dataOptions,
  ],
  examples: [
    { run: "getsources hello.spec", note: "List the sources and patches" },
    { run: "getsources -g -R hello.spec", note: "Download them to where rpmbuild looks" },
    { run: "getsources -g --write-sources hello.spec", note: "Download and record a new version" },
  ],
  run,
};
