import { cleanText, UsageError } from "../lib/base/mod.ts";
import { loadMacros } from "../lib/macro/mod.ts";
import { bumpSpec, checkChangelogDate, currentTime } from "../lib/spec/mod.ts";
import { macroOptions, macroSettings } from "./framework/macro_options.ts";
import {
  type Arguments,
  type Command,
  inputsOf,
  type Io,
  readInput,
  versionOption,
} from "./framework/mod.ts";
import { packagerOf } from "./framework/packager.ts";
import { editSpecs, specEditOptions } from "./framework/spec_edit.ts";

function commentOf(args: Arguments): string | undefined {
  const file = args.value("file");
  if (file === undefined) return args.value("comment");
  const lists = args.values("files-from");
  if (file === "-" && inputsOf([...args.operands, ...lists], "spec").includes("-")) {
    throw new UsageError("Standard input cannot hold both the comment and the spec");
  }
  const { bytes, name } = readInput(file);
  return cleanText(bytes, name);
}

function dateOf(args: Arguments, io: Io): string | Date {
  const date = args.value("datestamp");
  if (date === undefined) return currentTime(Deno.env.get("SOURCE_DATE_EPOCH"));
  const { rightWeekday } = checkChangelogDate(date);
  if (rightWeekday) io.warn(`"${date}" has the wrong weekday: that day is a ${rightWeekday}`);
  return date;
}

export const command: Command = {
  name: "bumpspec",
  summary: "Raise a spec's release or version, and add a changelog entry",
  usage: ["[OPTION...] {SPEC | FOLDER}...", "[OPTION...] < SPEC"],
  options: [
    { long: "comment", short: "c", value: "TEXT", help: "The text of the changelog entry" },
    { long: "file", short: "f", value: "FILE", help: "Read the text of the entry from a file" },
    { long: "userstring", short: "u", value: "PACKAGER", help: "The entry's name and address" },
    { long: "rightmost", short: "r", help: "Raise the .N that ends the release, or append .1" },
    {
      long: "string",
      short: "s",
      value: "WORD",
      help: "Raise the .WORDN that ends the release, or append .WORD1",
    },
    {
      long: "new",
      short: "n",
      value: "VERSION",
      help: "Set VERSION or VERSION-RELEASE; the release restarts at 1",
    },
    { long: "changelog-only", help: "Add the entry, and keep the version and release" },
    { long: "no-evr", help: "Leave the version and release out of the entry's first line" },
    { long: "legacy-datestamp", short: "D", help: "Never write the time of day in the date" },
    { long: "datestamp", short: "d", value: "DATE", help: "The entry's date, instead of today" },
    { long: "verbose", short: "V", help: "Report the old and new EVR on standard error" },
    ...specEditOptions,
    // -D is rpmdev-bumpspec's flag here, so --define has no short form.
    ...macroOptions.map((option) =>
      option.short === "D" ? { ...option, short: undefined } : option
    ),
    { ...versionOption, short: "v" },
  ],
  examples: [
    { run: "bumpspec -c 'Rebuild for libfoo 2' *.spec", note: "Raise many releases in place" },
    { run: "bumpspec -n 2.0 --diff hello.spec", note: "See what a new version would change" },
    {
      run: "bumpspec -n 2.0 -c Update < hello.spec | qf --srpm --qf '%{nevr}\\n'",
      note: "Use it as a filter",
    },
  ],
  async run(args, io) {
    for (const other of ["new", "rightmost", "string"]) args.oneOf("changelog-only", other);
    const options = {
      version: args.value("new"),
      suffix: args.value("string") ?? (args.has("rightmost") ? "" : undefined),
      changelogOnly: args.has("changelog-only"),
      comment: commentOf(args),
      date: dateOf(args, io),
      shortDate: args.has("legacy-datestamp"),
      omitEvr: args.has("no-evr"),
    };
    const macros = await loadMacros(await macroSettings(args));
    await editSpecs(args, io, async (spec, path, io) => {
      const folder = path?.slice(0, path.lastIndexOf("/") + 1) || ".";
      const packager = async (): Promise<string> =>
        args.value("userstring") ?? await packagerOf(macros, folder, io);
      const { text, diagnostics, from = null, to = null, entry = null } = await bumpSpec(
        spec,
        macros,
        { ...options, packager },
      );
      if (args.has("verbose") && text !== spec) {
        const message = `${from ?? "unknown"} -> ${to ?? "unknown"}`;
        diagnostics.push({ level: "info", message, place: { file: spec.name } });
      }
      return { text, diagnostics, report: { from, to, entry } };
    });
  },
};
