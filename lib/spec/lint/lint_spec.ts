import { type MacroContext, maskUnknown } from "../../macro/mod.ts";
import type { SpecText } from "../text/mod.ts";
import { lintContext } from "./lint_context.ts";
import type { LintContext, Problem, Rule, Severity } from "./rule.ts";

/** A problem, with its rule and its place. */
export interface Finding extends Problem {
  file: string;
  rule: string;
  severity: Severity;
  /** The line as written. */
  source?: string;
}

const SWITCH = /^\s*#\s*lintspec:\s*disable(-next-line)?[=\s](.*)/;

/** What comments turn off: `RULE` for the whole spec, and `LINE RULE` for one line. */
function switchedOff({ lines }: LintContext): Set<string> {
  return new Set(lines.flatMap(({ number, text }) => {
    const [, nextLine, names] = SWITCH.exec(text) ?? [];
    return names?.split(/[\s,]+/).map((name) => nextLine ? `${number + 1} ${name}` : name) ?? [];
  }));
}

/** Runs rules on a spec that is already evaluated. The findings are in the order of the text. */
export async function runRules(context: LintContext, rules: Rule[]): Promise<Finding[]> {
  const off = switchedOff(context);
  const findings = new Map<string, Finding>();
  for (const rule of rules) {
    if (off.has(rule.name)) continue;
    for (const { line, column = 1, message, fix } of await rule.check(context)) {
      if (off.has(`${line} ${rule.name}`)) continue;
      const at = line === undefined ? undefined : context.lines[line - 1];
      findings.set(`${rule.name} ${line} ${column} ${message}`, {
        file: context.text.name,
        line: at?.number,
        column: at && column,
        severity: rule.severity,
        rule: rule.name,
        message: maskUnknown(message),
        source: at?.text,
        fix,
      });
    }
  }
  return [...findings.values()]
    .sort((a, b) => (a.line ?? 0) - (b.line ?? 0) || (a.column ?? 0) - (b.column ?? 0));
}

/**
 * Checks a spec.
 *
 * ```ts
 * const findings = await lintSpec(await SpecText.read("a.spec"), macros, lintRules());
 * ```
 */
export async function lintSpec(
  text: SpecText,
  macros: MacroContext,
  rules: Rule[],
): Promise<Finding[]> {
  return runRules(await lintContext(text, macros), rules);
}
