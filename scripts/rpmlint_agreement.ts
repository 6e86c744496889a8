/**
 * Measures how far the rules shared with rpmlint agree with it, as matched / union.
 *
 *     (cd SPECS && unshare -n rpmlint *.spec) > REPORT
 *     scripts/deno run -A scripts/rpmlint_agreement.ts SPECS REPORT [--list]
 *
 * Findings match by file, rule and line. Where rpmlint gives no line, they match by the Patch or
 * Source tag that they name, or else by file and rule.
 */
import { loadMacros } from "../lib/macro/mod.ts";
import { lintContext } from "../lib/spec/lint/lint_context.ts";
import { rpmlintRules } from "../lib/spec/lint/rpmlint/mod.ts";
import { evaluationRule } from "../lib/spec/lint/rules/evaluation.ts";
import { SpecText } from "../lib/spec/text/mod.ts";

interface Finding {
  file: string;
  rule: string;
  place: string;
  message: string;
}

const [folder, report, list] = Deno.args;
if (!report) {
  console.error("Usage: rpmlint_agreement.ts SPECS REPORT [--list]");
  Deno.exit(2);
}
const tagIn = (message: string): string => /^(?:Patch|Source)\d+/.exec(message)?.[0] ?? "";
const rules = [...rpmlintRules, evaluationRule];
const shared = new Set(rules.map(({ name }) => name));
const lineless = new Set<string>();
const unparsed = new Set<string>();
const unshared = new Map<string, number>();
const theirs: Finding[] = [];
for (const row of Deno.readTextFileSync(report).split("\n")) {
  const [, file, line, rule, message] = /^(\S+\.spec)(?::(\d+))?: [EW]: (\S+) ?(.*)/.exec(row) ??
    [];
  if (!file) continue;
  if (message.startsWith("can't parse specfile")) unparsed.add(file);
  if (!line) lineless.add(rule);
  if (shared.has(rule)) theirs.push({ file, rule, place: line ?? tagIn(message), message });
  else unshared.set(rule, (unshared.get(rule) ?? 0) + 1);
}

const waiting = Map.groupBy(theirs, ({ file, rule, place }) => `${file} ${rule} ${place}`);
const texts = new Map<string, string>();
const differences: (Finding & { side: "lintspec" | "rpmlint" })[] = [];
const evaluated = new Set<string>();
const has = (file: string, pattern: RegExp): boolean => pattern.test(texts.get(file) ?? "");
const matches: string[] = [];
const macros = await loadMacros({ distro: "fedora-44" });
for (const { name: file } of Deno.readDirSync(folder)) {
  if (!file.endsWith(".spec")) continue;
  const context = await lintContext(await SpecText.read(`${folder}/${file}`), macros);
  if (context.spec) evaluated.add(file);
  texts.set(file, context.text.text);
  for (const { name: rule, check } of rules) {
    for (const { line, message } of await check(context)) {
      const place = lineless.has(rule) ? tagIn(message) : String(line ?? "");
      if (waiting.get(`${file} ${rule} ${place}`)?.pop()) matches.push(rule);
      else differences.push({ file, rule, place, message, side: "lintspec" });
    }
  }
}
for (const finding of [...waiting.values()].flat()) {
  differences.push({ ...finding, side: "rpmlint" });
}

/** Kinds of difference where rpmlint is wrong. */
const kinds: Record<string, (difference: typeof differences[number]) => boolean> = {
  "specfile-error from rpmlint where the spec evaluates": ({ side, rule, file }) =>
    side === "rpmlint" && rule === "specfile-error" && evaluated.has(file),
  "rpmlint's further lines about a spec that fails in both": ({ side, rule, file }) =>
    side === "rpmlint" && rule === "specfile-error" && !evaluated.has(file),
  "patches applied by %patch -PN or %patch N": ({ side, rule, file, place }) =>
    rule === (side === "rpmlint" ? "patch-not-applied" : "%ifarch-applied-patch") &&
    has(file, new RegExp(`^\\s*%patch(?: +| .*-P *)0*${place.slice(5)}\\b`, "m")),
  "patches applied by %forgeautosetup, %{patches} or BuildSystem": ({ side, rule, file }) =>
    side === "rpmlint" && rule === "patch-not-applied" &&
    has(file, /^%forgeautosetup|%\{patches\}|^BuildSystem:/m),
  "sections that BuildSystem supplies": ({ side, rule, file }) =>
    side === "rpmlint" && rule.startsWith("no-%") && has(file, /^BuildSystem:/m),
  "invalid-url in specs that rpmlint cannot parse": ({ side, rule, file }) =>
    side === "lintspec" && rule === "invalid-url" && unparsed.has(file),
};

let left = differences;
function show(label: string, skip?: string): void {
  const matched = matches.filter((rule) => rule !== skip).length;
  const union = matched + left.filter(({ rule }) => rule !== skip).length;
  console.log(`${label}: ${matched} / ${union} = ${(100 * matched / union).toFixed(1)}%`);
}
show("All findings of shared rules");
show("(The same, for all rules but specfile-error)", "specfile-error");
for (const [name, isKind] of Object.entries(kinds)) {
  left = left.filter((difference) => !isKind(difference));
  show(`Also without ${name}`);
}
for (const [name, group] of Map.groupBy(left, ({ rule, side }) => `${rule}, ${side} alone`)) {
  console.log(`${name}: ${group.length}`);
  if (list) {
    for (const { file, place, message } of group) console.log(`  ${file}:${place}: ${message}`);
  }
}
for (const [rule, count] of unshared) console.log(`Not shared: ${rule}: ${count}`);
