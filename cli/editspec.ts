import { cleanText, type Diagnostic, UsageError } from "../lib/base/mod.ts";
import { loadMacros } from "../lib/macro/mod.ts";
import {
  AUTORELEASE,
  editSpec,
  rawTagValues,
  type SpecChange,
  SpecDocument,
  SpecText,
} from "../lib/spec/mod.ts";
import { specInputs } from "./batch/mod.ts";
import { macroOptions, macroSettings } from "./framework/macro_options.ts";
import {
  type Arguments,
  type Command,
  dataFormat,
  formatData,
  type Option,
  readInput,
} from "./framework/mod.ts";
import { editSpecs, specEditOptions } from "./framework/spec_edit.ts";

const EDITS: (Option & { long: SpecChange["action"]; value: string })[] = [
  { long: "set", value: "TAG=VALUE", help: "Set a tag, or add it" },
  { long: "unset", value: "TAG", help: "Remove a tag" },
  { long: "add", value: "TAG=VALUE", help: "Add dependencies that a tag lacks" },
  { long: "remove", value: "TAG=VALUE", help: "Remove dependencies from a tag" },
  { long: "set-macro", value: "NAME=BODY", help: "Set a %global or %define, or add it" },
  { long: "add-patch", value: "FILE", help: "Add a patch, and apply it in %prep" },
  { long: "remove-patch", value: "FILE", help: "Remove a patch, by name or number" },
  { long: "add-source", value: "FILE", help: "Add a source" },
  { long: "enable", value: "BCOND", help: "Make a %bcond default to on" },
  { long: "disable", value: "BCOND", help: "Make a %bcond default to off" },
  { long: "set-section", value: "SECTION=TEXT", help: "Replace a section's body" },
  { long: "append-section", value: "SECTION=TEXT", help: "Add lines to the end of a section" },
];

/** The `--package` in force for the option at `at`: the last before it, else a lone later one. */
function packageAt(args: Arguments, at: number): string | undefined {
  const last = args.given.slice(0, at).findLast(({ name }) => name === "package");
  const trailing = args.count("package") === 1 &&
    !args.given.slice(args.given.findIndex(({ name }) => name === "package"))
      .some(({ name }) => name === "get" || EDITS.some(({ long }) => long === name));
  return (last?.value ?? (trailing ? args.value("package") : undefined)) || undefined;
}

function changesOf(args: Arguments): SpecChange[] {
  const lists = args.values("files-from");
  const inputs = [...args.operands, ...lists];
  let inputTaken = inputs.length === 0 || inputs.includes("-");
  return args.given.flatMap(({ name: option, value: given }, at): SpecChange[] => {
    const edit = EDITS.find(({ long }) => long === option);
    if (!edit) return [];
    const change = { action: edit.long, package: packageAt(args, at) };
    if (edit.value === "TAG" || edit.value === "BCOND") return [{ ...change, name: given }];
    const equals = edit.value === "FILE" ? -1 : given.indexOf("=");
    if (edit.value !== "FILE" && equals < 1) {
      throw new UsageError(`--${option} needs ${edit.value}`);
    }
    const name = given.slice(0, Math.max(equals, 0));
    let values = [given.slice(equals + 1)];
    if (values[0] === "-") {
      if (inputTaken) {
        throw new UsageError("Standard input can hold one value or the spec, not both");
      }
      inputTaken = true;
      const input = readInput("-");
      const text = cleanText(input.bytes, input.name);
      const whole = option.startsWith("set") || option === "append-section";
      values = whole ? [text] : text.split("\n").filter((line) => line.trim() !== "");
    }
    return values.map((value) => ({ ...change, name, value }));
  });
}

function autoreleaseCalls({ text }: SpecText): number {
  return text.match(new RegExp(AUTORELEASE, "g"))?.length ?? 0;
}

export const command: Command = {
  name: "editspec",
  summary: "Set a spec's tags and macros, and add patches and dependencies",
  usage: ["EDIT... [OPTION...] {SPEC | FOLDER}...", "EDIT... < SPEC", "--get TAG [SPEC...]"],
  options: [
    ...EDITS,
    { long: "package", value: "NAME", help: "The subpackage that the next edits are for" },
    { long: "get", value: "TAG", help: "Print a tag's value as written" },
    ...specEditOptions,
    ...macroOptions,
  ],
  examples: [
    { run: "editspec --set Version=2.0 --add-patch fix.patch hello.spec", note: "Edit in place" },
    {
      run: "editspec --package devel --add Requires=zlib-devel --diff hello.spec",
      note: "Preview",
    },
    {
      run: "buildreqs | editspec --add BuildRequires=- hello.spec",
      note: "Take values from a pipe",
    },
  ],
  async run(args, io) {
    const editing = EDITS.some(({ long }) => args.has(long));
    if (editing === args.has("get")) {
      throw new UsageError("Give either edits, such as --set, or --get");
    }
    for (const other of ["stdout", "diff"]) args.oneOf("get", other);
    const changes = changesOf(args);
    const macros = await loadMacros(await macroSettings(args));
    if (editing) {
      return editSpecs(args, io, async (text) => {
        let document = await SpecDocument.open(text, macros);
        for (const change of changes) document = await editSpec(document, change);
        const diagnostics: Diagnostic[] = [];
        const setsRelease = changes.some(({ action, name }) =>
          action === "set" && /^release$/i.test(name ?? "")
        );
        if (setsRelease && autoreleaseCalls(document.text) < autoreleaseCalls(text)) {
          const message = "Release no longer uses %autorelease, so commits will not raise it";
          diagnostics.push({ level: "warning", message, place: { file: text.name } });
        }
        return { text: document.text, diagnostics };
      });
    }
    const format = dataFormat(args);
    const records: object[] = [];
    await io.each(specInputs(args, io), async (input) => {
      const { bytes, name } = readInput(input);
      const document = await SpecDocument.open(SpecText.fromBytes(bytes, name), macros);
      const answers = args.given.flatMap(({ name: option, value: tag }, at) => {
        if (option !== "get") return [];
        const owner = packageAt(args, at);
        return [{ file: name, tag, package: owner, values: rawTagValues(document, tag, owner) }];
      });
      if (format) records.push(...answers);
      else io.out(answers.flatMap(({ values }) => values).map((value) => `${value}\n`).join(""));
    });
    if (format) io.out(await formatData(records, format));
  },
};
