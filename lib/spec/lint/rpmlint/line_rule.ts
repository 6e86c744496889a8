import type { LintLine, Problem, Rule, Severity } from "../rule.ts";

/** What a rule says of one line. */
export type LineProblem = Omit<Problem, "line">;

/** A rule that judges each line alone, in every branch of the conditionals. */
export function lineRule(
  name: string,
  severity: Severity,
  explanation: string,
  judge: (line: LintLine) => LineProblem | LineProblem[] | false | null,
): Rule {
  return {
    name,
    severity,
    explanation,
    check: ({ lines }) =>
      lines.flatMap((line) =>
        [judge(line) || []].flat().map((problem) => ({ line: line.number, ...problem }))
      ),
  };
}

/** A problem at the first match of a pattern. */
export function matchAt(text: string, pattern: RegExp, message: string): LineProblem | null {
  const at = text.search(pattern);
  return at < 0 ? null : { column: at + 1, message };
}

/** Whether a line is neither prose nor a comment. */
export function isCode({ section, text }: LintLine): boolean {
  return section !== "changelog" && section !== "description" && !/^\s*#/.test(text);
}

/** The value on a line of one of the tags (in lower case), and its column. */
export function tagValue(
  line: LintLine,
  ...tags: string[]
): { value: string; column: number } | null {
  if (line.section === "changelog" || line.section === "description") return null;
  const match = /^(\w+)(?:\([^)]*\))?\s*:\s*/.exec(line.text);
  if (!match || !tags.includes(match[1].toLowerCase())) return null;
  return { value: line.text.slice(match[0].length).trimEnd(), column: match[0].length + 1 };
}
