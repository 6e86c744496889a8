import { formatPlace, RpmkitError, UsageError } from "../lib/base/mod.ts";
import { loadMacros } from "../lib/macro/mod.ts";
import {
  type Finding,
  fixSpec,
  lintRules,
  lintSpec,
  type Rule,
  sarifLog,
  SpecText,
} from "../lib/spec/mod.ts";
import { BatchIo, specInputs } from "./batch/mod.ts";
import { macroOptions, macroSettings } from "./framework/macro_options.ts";
import {
  type Arguments,
  type Command,
  dataFormat,
  formatData,
  type Io,
  readInput,
  readSettings,
} from "./framework/mod.ts";
import { editSpecs, specEditOptions } from "./framework/spec_edit.ts";

const noSuchRule = (name: string): string => `No rule is named "${name}". See --list-rules`;

function namedRules(args: Arguments, option: string, all: Rule[]): Rule[] {
  return args.values(option).flatMap((list) => list.split(",")).map((name) => {
    const rule = all.find((rule) => rule.name === name.trim());
    if (!rule) throw new UsageError(noSuchRule(name));
    return rule;
  });
}

async function chosenRules(args: Arguments, all: Rule[]): Promise<Rule[]> {
  const settings = await readSettings();
  const configured = settings.strings("lint.disable") ?? [];
  const stray = configured.find((name) => !all.some((rule) => rule.name === name));
  if (stray) throw new RpmkitError(noSuchRule(stray), { place: { file: settings.file } });
  const [only, off] = ["only", "disable"].map((option) => namedRules(args, option, all));
  // Without specfile-error, a spec that no chosen rule could read would pass.
  return all.filter((rule) =>
    !off.includes(rule) &&
    (only.length > 0
      ? only.includes(rule) || rule.name === "specfile-error"
      : !configured.includes(rule.name))
  );
}

function formatFinding(finding: Finding, io: Io, stream: { isTerminal(): boolean }): string {
  const { severity, message, rule, source, column = 1 } = finding;
  const printable = (text: string): string => text.replace(/[^\P{Cc}\t]/gu, " ");
  const level = io.paint(severity === "error" ? "red" : "yellow", `${severity}:`, stream);
  const head = `${formatPlace(finding)}: ${level} ${printable(message)} [${rule}]\n`;
  if (!source) return head;
  const indent = source.slice(0, column - 1).replace(/[^\t]/gu, " ");
  return `${head}    ${printable(source)}\n    ${indent}^\n`;
}

async function describeRules(args: Arguments, io: Io, all: Rule[]): Promise<void> {
  const explain = args.has("explain");
  const rules = (explain ? namedRules(args, "explain", all) : all)
    .map(({ name, severity, explanation }) => ({ name, severity, explanation }));
  const format = dataFormat(args);
  if (format) return io.out(await formatData(rules, format));
  for (const { name, severity, explanation } of rules) {
    io.out(`${name} (${severity})\n`);
    if (explain) io.out(explanation.replace(/(\S.{0,75}|\S+)(?:\s+|$)/g, "  $1\n"));
  }
}

async function run(args: Arguments, target: Io): Promise<number | void> {
  const all = lintRules();
  if (args.oneOf("explain", "list-rules")) return await describeRules(args, target, all);
  const format = args.oneOf("json", "yaml", "sarif");
  const fixes = ["fix", "diff", "stdout"].filter((option) => args.has(option));
  for (const option of fixes) args.oneOf("sarif", option);
  const rules = await chosenRules(args, all);
  const macros = await loadMacros(await macroSettings(args));
  const found: Finding[][] = [];
  if (fixes.length > 0) {
    await editSpecs(args, target, async (spec, path, io) => {
      const { text, fixed, findings } = await fixSpec(spec, macros, rules);
      found.push(findings);
      const inPlace = path !== undefined && !args.has("diff") && !args.has("stdout");
      for (const finding of format ? [] : findings) {
        if (inPlace) io.out(formatFinding(finding, io, Deno.stdout));
        else io.err(formatFinding(finding, io, Deno.stderr));
      }
      const diagnostics = (format || !inPlace ? [] : fixed).map((place) => (
        { level: "info" as const, message: `Fixing ${place.rule}`, place }
      ));
      return { text, diagnostics, report: { fixed, findings } };
    });
  } else {
    const io = new BatchIo(target);
    await io.eachWithProgress(specInputs(args, io), async (input) => {
      const { bytes, name } = readInput(input);
      const findings = await lintSpec(SpecText.fromBytes(bytes, name), macros, rules);
      found.push(findings);
      if (!format) io.out(findings.map((it) => formatFinding(it, io, Deno.stdout)).join(""));
    });
    if (format === "sarif") {
      io.out(await formatData(sarifLog(found.flat(), rules, !target.failed), "json"));
    } else if (format) io.out(await formatData(found.flat(), format));
  }
  if (found.flat().some(({ severity }) => severity === "error" || args.has("strict"))) return 1;
}

export const command: Command = {
  name: "lintspec",
  summary: "Find the mistakes in specs, and fix the safe ones",
  usage: ["[OPTION...] {SPEC | FOLDER}...", "[OPTION...] < SPEC", "--explain RULE"],
  options: [
    { long: "disable", value: "RULES", help: "Turn rules off (separate with commas)" },
    { long: "only", value: "RULES", help: "Run these rules alone" },
    { long: "strict", help: "Exit 1 on warnings too" },
    { long: "explain", value: "RULES", help: "Say what a rule means, and what to do" },
    { long: "list-rules", help: "List the rules" },
    { long: "fix", help: "Apply the safe fixes, and report what is left" },
    ...specEditOptions,
    { long: "sarif", help: "Print the results as SARIF 2.1.0" },
    ...macroOptions,
  ],
  examples: [
    { run: "lintspec hello.spec", note: "Check a spec" },
    { run: "lintspec --fix --diff hello.spec", note: "See what the safe fixes would change" },
    { run: "lintspec --explain undefined-macro", note: "Learn about a rule" },
  ],
  run,
};
