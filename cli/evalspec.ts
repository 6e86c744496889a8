import { type Diagnostic, RpmkitError, UsageError } from "../lib/base/mod.ts";
import {
  applyMacroAction,
  describeConfiguration,
  expandKnown,
  explainMacro,
  formatConfiguration,
  formatExplanation,
  loadMacros,
  type MacroContext,
} from "../lib/macro/mod.ts";
import { evaluateSpec, SpecText } from "../lib/spec/mod.ts";
import { BatchIo, filesFromOption, specInputs } from "./batch/mod.ts";
import { macroActionOf, macroOptions, macroSettings } from "./framework/macro_options.ts";
import {
  type Arguments,
  type Command,
  dataFormat,
  dataOptions,
  formatData,
  type Io,
  readInput,
} from "./framework/mod.ts";

/** One answer, in its form for people and its form for programs. */
interface Result {
  text: string;
  data: object;
  error?: string;
}

type Step = Arguments["given"][number];

const isQuestion = ({ name }: Step) => name === "eval" || name === "explain";

function perform(macros: MacroContext, step: Step): Result[] {
  if (step.name === "eval") {
    const value = expandKnown(macros, step.value);
    // As in rpm, what %{echo:} says is output, ahead of the value.
    const said = macros.diagnostics.splice(0);
    macros.diagnostics.push(...said.filter(({ level }) => level !== "info"));
    const echoed = said.filter(({ level }) => level === "info").map(({ message }) => message);
    const data = { expression: step.value, value, ...echoed.length > 0 && { echoed } };
    return [{ text: `${[...echoed, value].join("\n")}\n`, data }];
  }
  if (step.name === "explain") {
    const data = explainMacro(macros, step.value);
    return [{ text: formatExplanation(data), data, error: data.error }];
  }
  for (const action of macroActionOf(step)) applyMacroAction(macros, action);
  return [];
}

/** Takes the steps in order, in one layer. As in rpm, the first failure ends them. */
async function performAll(macros: MacroContext, steps: Step[], io: Io): Promise<Result[]> {
  let results: Result[] = [];
  let diagnostics: Diagnostic[] = [];
  let failure: RpmkitError | undefined;
  await macros.withLayer((layer) => {
    results = [];
    diagnostics = layer.diagnostics;
    layer.place = undefined;
    layer.policy.readable.push(".");
    try {
      for (const step of steps) results.push(...perform(layer, step));
    } catch (error) {
      if (!(error instanceof RpmkitError)) throw error;
      failure = error;
    }
  }, { hint: steps.map(({ value }) => value).join("\n") });
  io.report(diagnostics);
  for (const { error } of results) if (error) io.fail(new RpmkitError(error));
  if (failure) io.fail(failure);
  return results;
}

async function run(args: Arguments, target: Io): Promise<void> {
  const io = new BatchIo(target);
  const namesSpecs = args.operands.length > 0 || args.has("files-from");
  const format = dataFormat(args);
  const questions = args.given.filter(isQuestion);
  const parse = args.has("parse") || questions.length === 0 && !args.has("showrc");
  if (args.has("showrc") && (parse || questions.length > 0 || namesSpecs)) {
    throw new UsageError("--showrc takes no spec, and cannot be used with -E, -P or --explain");
  }
  const readsSpecs = parse || namesSpecs;
  const specs = readsSpecs ? specInputs(args, io) : [];
  const settings = await macroSettings(args);
  // With no spec, a definition counts only for the questions that follow it.
  const split = !readsSpecs && questions[0] ? args.given.indexOf(questions[0]) : Infinity;
  settings.actions = args.given.slice(0, split).flatMap(macroActionOf);
  const macros = await loadMacros(settings);
  io.report(macros.diagnostics);

  if (args.has("showrc")) {
    const configuration = describeConfiguration(macros, settings);
    io.out(format ? await formatData(configuration, format) : formatConfiguration(configuration));
    return;
  }
  const documents: object[] = [];
  function emit(results: Result[], file?: string): void {
    for (const { text, data } of results) {
      if (format) documents.push({ file, ...data });
      else io.out(text);
    }
  }
  if (!readsSpecs) emit(await performAll(macros, args.given.slice(split), io));
  await io.eachWithProgress(specs, async (input) => {
    const { bytes, name } = readInput(input);
    const spec = await evaluateSpec(SpecText.fromBytes(bytes, name), macros, { parsed: parse });
    io.report(spec.diagnostics);
    if (parse) emit([{ text: spec.parsed!, data: { parsed: spec.parsed } }], name);
    if (questions.length > 0) emit(await performAll(spec.macros, questions, io), name);
  });
  if (format) io.out(await formatData(documents, format));
}

export const command: Command = {
  name: "evalspec",
  summary: "Expand macros, print an evaluated spec, or show the configuration",
  usage: [
    "[OPTIONS] -E TEXT [SPEC...]",
    "[OPTIONS] --explain NAME [SPEC...]",
    "[OPTIONS] [-P] [SPEC...]",
    "[OPTIONS] --showrc",
  ],
  options: [
    { long: "eval", short: "E", value: "TEXT", help: "Print the text with its macros expanded" },
    { long: "parse", short: "P", help: "Print the spec, expanded and with conditionals resolved" },
    { long: "explain", value: "NAME", help: "Show a macro's value and where it is defined" },
    { long: "showrc", help: "Show the platform, the macro path and every macro" },
    filesFromOption,
    ...macroOptions,
    ...dataOptions,
  ],
  examples: [
    { run: "evalspec --target aarch64 -E '%{_libdir} %{_isa}'", note: "Expand for another CPU" },
    { run: "evalspec --without tests -P hello.spec", note: "See the spec as rpm does" },
    { run: "evalspec --explain version hello.spec", note: "Find where a value comes from" },
  ],
  run,
};
