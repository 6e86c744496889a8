import { RpmkitError } from "../../base/mod.ts";
import type { MacroContext } from "../../macro/mod.ts";
import { type EvaluatedSpec, evaluateSpec } from "../evaluate/mod.ts";
import type { SpecText } from "../text/mod.ts";
import type { LintContext, LintLine } from "./rule.ts";

const HEADING = new RegExp(
  "^%(package|description|prep|generate_buildrequires|conf|build|install|check|clean|files|" +
    "changelog|sourcelist|patchlist|sepolicy|end|verifyscript|(?:pre|post)(?:un)?(?:trans)?|" +
    "(?:file|transfile)?trigger(?:prein|in|un|postun)?)(?=\\s|$)",
  "i",
);
const STATES = ["skipped", "active", "unknown"] as const;

/** Headings count as written, in any branch, so that skipped lines have a section too. */
function describeLines(text: SpecText, spec?: EvaluatedSpec): LintLine[] {
  const opened = new Map(spec?.sections.map(({ line, name }) => [line, name]));
  let section = "preamble";
  return text.lines.map((text, at) => {
    const name = HEADING.exec(text)?.[1].toLowerCase();
    section = name ?? opened.get(at + 1) ?? section;
    const state = STATES[spec?.active[at] ?? 2];
    return { number: at + 1, text, section, heading: name !== undefined, state };
  });
}

/** Evaluates a spec for the rules. One that cannot be evaluated still has its lines. */
export async function lintContext(text: SpecText, macros: MacroContext): Promise<LintContext> {
  try {
    const spec = await evaluateSpec(text, macros);
    return { text, lines: describeLines(text, spec), spec };
  } catch (failure) {
    if (!(failure instanceof RpmkitError)) throw failure;
    return { text, lines: describeLines(text), failure };
  }
}
