import type { LintContext, Problem, Rule } from "../rule.ts";
import { isCode, lineRule, matchAt, tagValue } from "./line_rule.ts";

/** The numbers on a `%patch` line, in any of its spellings. */
function patchNumbers(text: string): number[] {
  const call = /(?:^\s*|:\s*)%patch(\d*)(?=\s|$)([^#}]*)/.exec(text);
  if (!call) return [];
  const rest = call[2].replace(/\s-[pbFzdo]\s*\S+/g, "").replace(/\s-P/g, " ");
  const named = [call[1], ...rest.split(/\s+/)].filter((word) => /^\d+$/.test(word));
  return named.length > 0 ? named.map(Number) : [0];
}

/** The patches of every branch, with the line of each tag. */
function declaredPatches({ lines, spec }: LintContext): Map<number, number> {
  const patches = new Map<number, number>();
  for (const { kind, number, line } of spec?.sources ?? []) {
    if (kind === "patch") patches.set(number, line);
  }
  for (const line of lines.filter(isCode)) {
    const number = /^patch(\d+)\s*:/i.exec(line.text)?.[1];
    if (number && !patches.has(+number)) patches.set(+number, line.number);
  }
  return patches;
}

/** Whether `%autopatch` with these arguments applies a patch. */
function autopatchCovers(args: string, number: number): boolean {
  if (args.includes("%")) return true;
  const listed = args.replace(/-[pmM]\s*\d+/g, "").match(/\d+/g);
  if (listed) return listed.map(Number).includes(number);
  return number >= Number(/-m\s*(\d+)/.exec(args)?.[1] ?? 0) &&
    number <= Number(/-M\s*(\d+)/.exec(args)?.[1] ?? Infinity);
}

function* unapplied(context: LintContext): Iterable<Problem> {
  const code = context.lines.filter(isCode).map(({ text }) => text);
  const all =
    /%\{?\??(?:(?:forge)?autosetup\b(?!.*\s-N)|patches\b)|\(patches\)|%patch\s.*-P\s*[%$]/;
  if (code.some((text) => all.test(text))) return;
  // A declarative build system brings its own %prep, which applies every patch.
  const declarative = context.lines.some((line) => tagValue(line, "buildsystem"));
  if (declarative && !code.some((text) => /^%prep\s*$/.test(text))) return;
  const ranges = code.flatMap((text) => /%\{?autopatch\b([^#]*)/.exec(text)?.[1] ?? []);
  const used = new Set(code.flatMap((text) => [
    ...patchNumbers(text),
    ...[...text.matchAll(/%\{?\??(?:PATCH|P:)(\d+)/g)].map((match) => +match[1]),
  ]));
  // A macro may apply a patch, which then shows only in the expanded script.
  const prep = context.spec?.scripts.prep?.map(({ text }) => text).filter((t) => !/^\s*#/.test(t));
  for (const number of prep?.flatMap(patchNumbers) ?? []) used.add(number);
  for (const [number, line] of declaredPatches(context)) {
    if (used.has(number) || ranges.some((args) => autopatchCovers(args, number))) continue;
    const file = context.spec?.sources.find((s) => s.kind === "patch" && s.number === number);
    if (file && prep?.some((text) => text.includes(file.fileName))) continue;
    yield { line, message: `Patch${number} is never applied` };
  }
}

function* appliedByArch({ lines }: LintContext): Iterable<Problem> {
  const open: boolean[] = [];
  const seen = new Set<number>();
  for (const line of lines.filter(isCode)) {
    const word = /^\s*%(if\w*|endif)\b/.exec(line.text)?.[1];
    if (word === "endif") open.pop();
    else if (word) open.push(word.endsWith("arch"));
    else if (open.includes(true)) {
      for (const number of patchNumbers(line.text)) {
        if (seen.has(number)) continue;
        seen.add(number);
        yield {
          line: line.number,
          message: `Patch${number} is applied on some architectures only`,
        };
      }
    }
  }
}

/** Rules on how patches are applied. */
export const patchRules: Rule[] = [
  {
    name: "patch-not-applied",
    severity: "warning",
    explanation: "No branch of the spec uses this patch. Apply it in %prep, or drop its tag.",
    check: unapplied,
  },
  {
    name: "%ifarch-applied-patch",
    severity: "warning",
    explanation: "The prepared sources then differ between architectures. Apply the patch " +
      "everywhere, and put the condition in the code.",
    check: appliedByArch,
  },
  lineRule(
    "patch-fuzz-is-changed",
    "warning",
    "With fuzz, a stale patch can land in the wrong place unnoticed. Refresh the patch.",
    ({ text }) =>
      matchAt(
        text,
        /^\s*%(?:define|global)\s+_default_patch_fuzz\s+[^0\s]/,
        "Patches may apply with fuzz",
      ),
  ),
];
