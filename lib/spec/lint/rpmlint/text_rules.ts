import type { LintContext, Problem, Rule } from "../rule.ts";
import { type LineProblem, lineRule, matchAt } from "./line_rule.ts";

/** An escaped percent sign, or a call. Short names are mostly URL escapes and formats. */
const MACRO = /%%|%(?:\{[A-Za-z_]\w{2,}\}?|\([a-z]\w{2,}|(?![0-9A-F]{2}(?![A-Z]))[A-Za-z_]\w{2,})/g;

/** The macro calls of a line from an offset on, with the fix that escapes them all. */
function macroCalls(text: string, from: number, place: string, fixable: boolean): LineProblem[] {
  const tail = text.slice(from);
  const fix = text.slice(0, from) +
    tail.replace(MACRO, (call) => call === "%%" ? call : `%${call}`);
  return [...tail.matchAll(MACRO)].filter(([call]) => call !== "%%").map((call) => ({
    column: from + call.index + 1,
    message: `${call[0]} is not escaped in ${place}`,
    ...fixable && { fix },
  }));
}

/** Where a comment starts: at a `#` that opens a word outside quotes. */
function commentStart(text: string): number {
  return text.matchAll(/\\.|"[^"]*"|'[^']*'|(?<=^|\s)#/g).find(([t]) => t === "#")?.index ?? -1;
}

function* macrosInComments({ lines }: LintContext): Iterable<Problem> {
  let hereDocument: string | undefined;
  let continued = false;
  for (const { text, number, section, heading } of lines) {
    if (heading || text.trim() === hereDocument) hereDocument = undefined;
    const start = section === "changelog" ? -1 : commentStart(text);
    const whole = /^\s*#(?!!)/.test(text);
    if (start >= 0) {
      // In a here-document or a continued line, the "comment" may be content.
      const fixable = whole && !hereDocument && !continued;
      for (const call of macroCalls(text, start, "a comment", fixable)) {
        yield { line: number, ...call };
      }
    }
    if (!whole) hereDocument ??= /(?<!<)<<-?\s*["'\\]?([\w.-]+)/.exec(text)?.[1];
    continued = text.endsWith("\\");
  }
}

function mixedIndentation({ lines }: LintContext): Problem[] {
  const body = lines.filter(({ heading }) => !heading);
  const tab = body.find(({ text }) => text.includes("\t"))?.number;
  const spaces = body.find(({ text }) => alignsWithSpaces(text))?.number;
  if (!tab || !spaces) return [];
  const message = `Line ${spaces} aligns with spaces, and line ${tab} with a tab`;
  return [{ line: Math.max(tab, spaces), message }];
}

/** Whether a run of spaces does what a tab would: it reaches a tab stop, or runs into a tab. */
function alignsWithSpaces(text: string): boolean {
  if (text.includes(" \t")) return true;
  // Two spaces after a full stop only end a sentence.
  return text.matchAll(/ {3,}|(?<!\.) {2}/g).some(({ index, 0: run }) =>
    index % 8 + run.length >= 8
  );
}

/** Rules on comments, prose and white space. */
export const textRules: Rule[] = [
  {
    name: "macro-in-comment",
    severity: "warning",
    explanation: "rpm expands macros in comments too, and one of several lines breaks out of " +
      "the comment. Write %% for %, or start the line with %dnl.",
    check: macrosInComments,
  },
  lineRule(
    "macro-in-%changelog",
    "warning",
    "A macro in an old entry takes today's value, so history changes. Write %% for %.",
    ({ section, heading, text }) =>
      section === "changelog" && !heading &&
      !/^\s*%(?:\{?\??autochangelog|if|else|endif|include|dnl)/.test(text) &&
      macroCalls(text, 0, "the changelog", !/^[*%]/.test(text)),
  ),
  {
    name: "mixed-use-of-spaces-and-tabs",
    severity: "warning",
    explanation: "Columns then line up at one tab width only. Choose spaces or tabs.",
    check: mixedIndentation,
  },
  lineRule(
    "non-break-space",
    "warning",
    "U+00A0 looks like a space, but neither rpm nor the shell splits words at it.",
    ({ text }) => {
      const problem = matchAt(text, /\u00a0/, "This is a no-break space");
      return problem && { ...problem, fix: text.replaceAll("\u00a0", " ") };
    },
  ),
];
