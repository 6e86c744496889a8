import { type MacroContext, maskUnknown } from "../../macro/mod.ts";
import type { EvaluatedSpec } from "../evaluate/mod.ts";
import type { SpecText } from "../text/mod.ts";
import { lintContext } from "./lint_context.ts";
import { type Finding, runRules } from "./lint_spec.ts";
import type { LintContext, Rule } from "./rule.ts";

/** The most evaluations spent on checking the fixes of one spec. */
export const MAX_FIX_TRIALS = 200;

/** A spec after its safe fixes. */
export interface FixedSpec {
  text: SpecText;
  fixed: Finding[];
  /** What is still wrong. */
  findings: Finding[];
}

/**
 * What a fix must keep: all but the changelog's wording and the preamble's comments. A comment in
 * a script counts, since it may be part of a here-document.
 */
function meaning({ tags, sections }: EvaluatedSpec): string {
  return maskUnknown([
    ...tags.map((tag) => `${tag.package} ${tag.tag} ${tag.qualifier} ${tag.value}`),
    ...sections.flatMap(({ name, arguments: words, body }) => [
      `%${name} ${words.join(" ")}`,
      ...["preamble", "package", "changelog"].includes(name) ? [] : body.map(({ text }) => text),
    ]),
  ].join("\n"));
}

/** Applies each fix after which the spec evaluates, and means what it meant. */
export async function fixSpec(
  text: SpecText,
  macros: MacroContext,
  rules: Rule[],
): Promise<FixedSpec> {
  let context: LintContext = await lintContext(text, macros);
  const fixed: Finding[] = [];
  let trials = 0;

  /** Tries the fixes together, and by halves if they do not hold. */
  async function attempt(batch: Finding[]): Promise<void> {
    if (batch.length === 0 || trials++ >= MAX_FIX_TRIALS) return;
    const before = context;
    const after = await lintContext(
      before.text.splice(...batch.map(({ line, source, fix }) => {
        const start = before.text.offsetOf(line!);
        return { start, end: start + source!.length, text: fix! };
      })),
      macros,
    );
    if (after.spec && (!before.spec || meaning(before.spec) === meaning(after.spec))) {
      context = after;
      fixed.push(...batch);
    } else if (batch.length > 1 && before.spec) {
      await attempt(batch.slice(0, batch.length >> 1));
      await attempt(batch.slice(batch.length >> 1));
    }
  }

  // Respellings go first, as they can make the spec evaluate. With no evaluation, only they apply.
  const first = rules.filter(({ respells }) => respells);
  for (const group of [first, ...rules.filter((it) => !it.respells).map((it) => [it])]) {
    const byLine = new Map<number, Finding>();
    for (const finding of await runRules(context, group)) {
      const { line, fix, source } = finding;
      if (line === undefined || fix === undefined || fix === source || fix.includes("\n")) continue;
      if (group === first || context.lines[line - 1].state === "active") byLine.set(line, finding);
    }
    await attempt([...byLine.values()]);
  }
  return { text: context.text, fixed, findings: await runRules(context, rules) };
}
