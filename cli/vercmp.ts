import { cleanText, RpmkitError, UsageError } from "../lib/base/mod.ts";
import {
  compareEvr,
  type Dependency,
  type Evr,
  formatDependency,
  formatEvr,
  newestLabels,
  parseDependencies,
  parseEvr,
  parsePackageLabel,
  parseProvider,
  satisfies,
  sortLabels,
} from "../lib/requirement/mod.ts";
import {
  type Arguments,
  type Command,
  dataFormat,
  dataOptions,
  formatData,
  type Io,
  readInput,
  STDIN_NAME,
  stdinIsPiped,
} from "./framework/mod.ts";

const UNMET = 3;
const OUTCOMES = [{ sign: "<", status: 12 }, { sign: "==", status: 0 }, { sign: ">", status: 11 }];
const QUESTIONS = ["Epoch1", "Version1", "Release1", "Epoch2", "Version2", "Release2"];

function stdinLines(): string[] {
  const text = cleanText(readInput("-").bytes, STDIN_NAME).replace(/\n$/, "");
  return text.split("\n").map((line) => line.trim());
}

/** Parses each operand, or each line of standard input that is neither empty nor a comment. */
function readItems<Item>({ operands }: Arguments, parse: (text: string) => Item): Item[] {
  return (operands.length > 0 ? operands : ["-"]).flatMap((operand) => {
    if (operand !== "-") return [parse(operand)];
    return stdinLines().flatMap((line, i) => {
      try {
        return line === "" || line[0] === "#" ? [] : [parse(line)];
      } catch (error) {
        if (!(error instanceof RpmkitError)) throw error;
        throw new RpmkitError(error.message, { place: { file: STDIN_NAME, line: i + 1 } });
      }
    });
  });
}

async function print(args: Arguments, io: Io, data: unknown, lines: string[]): Promise<void> {
  const format = dataFormat(args);
  io.out(format ? await formatData(data, format) : lines.map((line) => `${line}\n`).join(""));
}

function wordsToCompare({ operands }: Arguments): string[] {
  if (operands.length > 0 && operands.join() !== "-") return operands;
  if (Deno.stdin.isTerminal()) return QUESTIONS.map((what) => prompt(`${what}:`)?.trim() ?? "");
  const lines = stdinIsPiped() ? stdinLines() : [];
  return lines.length === 1 ? lines[0].split(/\s+/) : lines;
}

function evrOf(words: string[]): Evr {
  // Unlike rpm, the peer takes whatever precedes a colon for the epoch.
  const [, prefix, rest] = /^(?:([^:]*):)?(.*)$/s.exec(words[0])!;
  const split = parseEvr(`0:${rest}`);
  const [epoch, version, release] = words.length > 1
    ? words
    : [prefix, split.version, split.release];
  if (!version) throw new RpmkitError(`"${words.join(" ")}" has no version`);
  return { epoch: epoch || undefined, version, release: release || undefined };
}

async function compare(args: Arguments, io: Io): Promise<number> {
  const words = wordsToCompare(args);
  if (words.length !== 2 && words.length !== 6) {
    throw new RpmkitError("Give two versions, or an epoch, a version and a release twice");
  }
  const evrs = [words.slice(0, words.length / 2), words.slice(words.length / 2)].map(evrOf);
  for (const evr of evrs) {
    if (/\D/.test(evr.epoch ?? "") || /[^\w.+~^]/.test(evr.version + (evr.release ?? ""))) {
      io.warn(`"${formatEvr(evr)}" is not a valid [EPOCH:]VERSION[-RELEASE]`);
    }
  }
  const order = compareEvr(evrs[0], evrs[1]);
  const [first, second] = evrs.map(formatEvr);
  const { sign, status } = OUTCOMES[order + 1];
  await print(args, io, { first, second, order }, [`${first} ${sign} ${second}`]);
  return status;
}

/** An outer `if` is legal only in Requires, and an outer `unless` only in Conflicts. */
function parseEitherKind(text: string): Dependency[] {
  try {
    return parseDependencies(text, { kind: "requires" });
  } catch {
    return parseDependencies(text, { kind: "conflicts" });
  }
}

async function check(args: Arguments, io: Io): Promise<number> {
  const wanted = args.values("satisfies").flatMap((text) => {
    const dependencies = parseEitherKind(text);
    if (dependencies.length === 0) throw new UsageError("--satisfies needs a dependency");
    return dependencies;
  });
  const providers = readItems(args, (text) => parseProvider(text, wanted));
  const results = wanted.map((dependency) => ({
    dependency: formatDependency(dependency),
    satisfied: satisfies(dependency, providers),
  }));
  const lines = results.map(({ dependency, satisfied }) =>
    `${dependency} is ${satisfied ? "" : "not "}satisfied`
  );
  await print(args, io, results, lines);
  return results.every(({ satisfied }) => satisfied) ? 0 : UNMET;
}

async function run(args: Arguments, io: Io): Promise<number | void> {
  const mode = args.oneOf("satisfies", args.has("newest") ? "newest" : "sort");
  if (args.has("reverse") && (!mode || mode === "satisfies")) {
    throw new UsageError("--reverse needs --sort or --newest");
  }
  if (!mode) return await compare(args, io);
  if (mode === "satisfies") return await check(args, io);
  const arrange = mode === "newest" ? newestLabels : sortLabels;
  const lines = arrange(readItems(args, parsePackageLabel)).map(({ text }) => text);
  if (args.has("reverse")) lines.reverse();
  await print(args, io, lines, lines);
}

export const command: Command = {
  name: "vercmp",
  summary: "Compare and sort versions, and test dependencies",
  usage: [
    "EVR1 EVR2",
    "EPOCH1 VERSION1 RELEASE1 EPOCH2 VERSION2 RELEASE2",
    "{--sort | --newest} [LABEL...]",
    "--satisfies DEPENDENCY [PACKAGE...]",
  ],
  options: [
    { long: "sort", help: "Sort versions or package names, oldest first" },
    { long: "newest", help: "Print the newest for each name and architecture" },
    { long: "reverse", short: "r", help: "Print in the opposite order" },
    { long: "satisfies", value: "DEPENDENCY", help: "Exit 0 if the packages meet it, else 3" },
    ...dataOptions,
  ],
  examples: [
    { run: "vercmp 1.0~rc1 1.0", note: "Exit 0 if equal, 11 if the first is newer, else 12" },
    { run: "ls *.rpm | vercmp --newest", note: "Pick the latest build of each package" },
    { run: "vercmp --satisfies '(foo >= 1 with foo < 2)' 1.4", note: "Test a version" },
  ],
  run,
};
