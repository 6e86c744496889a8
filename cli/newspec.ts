import { basename } from "@std/path";
import { RpmkitError, statIfExists, UsageError } from "../lib/base/mod.ts";
import { loadMacros } from "../lib/macro/mod.ts";
import {
  checkPackageName,
  createSpec,
  currentTime,
  type FillOptions,
  fillTemplate,
  findTemplate,
  guessType,
  predates,
  type ProjectFacts,
  readSourceTree,
  templateTypes,
  unfilledLines,
} from "../lib/spec/mod.ts";
import { macroSettings } from "./framework/macro_options.ts";
import {
  Arguments,
  type Command,
  configFolder,
  dataFormat,
  dataOptions,
  formatData,
  type Io,
  versionOption,
} from "./framework/mod.ts";
import { packagerOf } from "./framework/packager.ts";

/** A spec to be written. Without `unknown`, its marked lines tell what is left to do. */
interface Draft {
  name?: string;
  text: string;
  unknown?: string[];
}

const templateFolder = () => `${configFolder()}/templates`;

async function fromTemplate(
  type: string,
  facts: ProjectFacts,
  args: Arguments,
  io: Io,
): Promise<Draft> {
  const template = findTemplate(type, templateFolder());
  const rpmVersion = args.value("rpm-version");
  const short = args.has("legacy-datestamp") || predates(rpmVersion, "4.14");
  const options: FillOptions = { macros: args.has("macros"), rpmVersion };
  const numbered = ["minimal", "dummy"].includes(type) || args.has("no-autorelease") || short ||
    predates(rpmVersion, "4.16");
  if (numbered) {
    const time = currentTime(Deno.env.get("SOURCE_DATE_EPOCH"));
    const macros = await loadMacros(await macroSettings(new Arguments()));
    options.entry = { time, packager: await packagerOf(macros, ".", io), short };
  }
  return { name: facts.name, text: fillTemplate(template, facts, options) };
}

async function fromProject(
  path: string,
  name: string | undefined,
  args: Arguments,
  io: Io,
): Promise<Draft> {
  const place = { file: path };
  if (!statIfExists(path)) throw new RpmkitError("No such file or directory", { place });
  const type = args.value("type");
  if (type === undefined || type === "python" || type === "pyproject") {
    const { isPythonProject, pythonSpec } = await import("../lib/python/mod.ts");
    if (type !== undefined || await isPythonProject(path)) {
      const unfit = ["rpm-version", "legacy-datestamp", "no-autorelease"].find((o) => args.has(o));
      if (unfit) io.warn(`--${unfit} has no effect on a Python project's spec`);
      return await pythonSpec(path, { name });
    }
  }
  const tree = await readSourceTree(path, type);
  if (!tree) {
    throw new RpmkitError(
      "Found no project. Give a Python project, sdist or wheel, or a folder with meson.build, " +
        "CMakeLists.txt or configure.ac",
      { place },
    );
  }
  return fromTemplate(
    type ?? tree.type,
    { ...tree.facts, name: name ?? tree.facts.name },
    args,
    io,
  );
}

async function run(args: Arguments, io: Io): Promise<void> {
  const format = dataFormat(args);
  if (args.has("list")) {
    const types = templateTypes(templateFolder());
    return io.out(format ? await formatData(types, format) : types.join("\n") + "\n");
  }
  if (!/^\d+(\.\d+)*$/.test(args.value("rpm-version") ?? "0")) {
    throw new UsageError("--rpm-version needs a version of rpm, such as 4.14");
  }
  const output = args.value("output");
  const from = args.value("from");
  if (args.operands.length > 1 && (output ?? from) !== undefined) {
    throw new UsageError("--output and --from take one name at most");
  }
  const records: object[] = [];
  await io.each(args.operands.length > 0 ? args.operands : [undefined], async (operand) => {
    const given = operand ?? (from === undefined && output?.endsWith(".spec") ? output : undefined);
    const name = given === undefined ? undefined : basename(given).replace(/\.spec$/, "");
    if (name !== undefined) checkPackageName(name);
    const type = args.value("type") ?? guessType(name ?? "", templateFolder());
    const draft = from === undefined
      ? await fromTemplate(type, { name }, args, io)
      : await fromProject(from, name, args, io);
    const path = output ?? `${operand?.replace(/\.spec$/, "") ?? draft.name ?? "newpackage"}.spec`;
    const printed = path === "-";
    if (!printed) createSpec(path, draft.text);
    const file = printed ? "<stdout>" : path;
    const unfilled: { text: string; line?: number }[] = draft.unknown?.map((text) => ({ text })) ??
      unfilledLines(draft.text);
    if (format) return records.push({ file, unfilled, spec: printed ? draft.text : undefined });
    io.out(printed ? draft.text : `${path}\n`);
    for (const { line, text } of unfilled) io.note(`To fill in: ${text}`, { file, line });
  });
  if (format) io.out(await formatData(records, format));
}

export const command: Command = {
  name: "newspec",
  summary: "Write a spec from a template or a project",
  usage: ["[OPTIONS] [NAME[.spec]...]", "[OPTIONS] --from DIR|SDIST|WHEEL [NAME]"],
  options: [
    { long: "output", short: "o", value: "FILE", help: "Write to this file; - is standard output" },
    { long: "type", short: "t", value: "TYPE", help: "Use this template, whatever the name" },
    { long: "from", value: "PATH", help: "Read a Python, autotools, CMake or Meson project" },
    { long: "list", help: "List the types of template" },
    { long: "macros", short: "m", help: "Write %{buildroot} in place of $RPM_BUILD_ROOT" },
    { long: "no-autorelease", help: "Write a numbered release and a changelog entry" },
    { long: "legacy-datestamp", short: "D", help: "The same, with no time of day in the entry" },
    { long: "rpm-version", short: "r", value: "VERSION", help: "Serve rpm back to this version" },
    ...dataOptions,
    { ...versionOption, short: "v" },
  ],
  examples: [
    { run: "newspec libfoo", note: "Write libfoo.spec from the lib template" },
    { run: "newspec -t cmake -o - foo", note: "Print a spec for a CMake project" },
    { run: "newspec --from requests-2.32.3.tar.gz", note: "Write python-requests.spec" },
  ],
  run,
};
