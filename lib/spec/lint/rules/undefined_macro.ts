import type { Rule } from "../rule.ts";

const CALL = /%%|%\{([A-Za-z_]\w*)\}|%([a-z_]\w{2,})/g;
/** Words that `%files` and `%prep` read themselves. */
const DIRECTIVE = /^(doc|dir|docdir|license|config|ghost|exclude|lang|attr|caps|setup|patch\d*)$/;
/** Tags that count only once the build dependencies, and their macros, are installed. */
const LATE_TAG =
  /^(requires|provides|conflicts|obsoletes|recommends|suggests|supplements|enhances)$/;
/** Shorter names are one slip away from too many others. */
const MIN_TYPO_LENGTH = 4;

/** Whether a letter added, dropped or changed, or two swapped, makes one name of the other. */
function isSlip(a: string, b: string): boolean {
  if (Math.abs(a.length - b.length) > 1 || a === b) return false;
  // python2_sitelib is no slip for python3_sitelib.
  if (a.replace(/[\d_]/g, "") === b.replace(/[\d_]/g, "") && /\d/.test(a + b)) return false;
  let at = 0;
  while (a[at] === b[at]) at++;
  const rest = (i: number, j: number): boolean => a.slice(at + i) === b.slice(at + j);
  return rest(1, 1) || rest(1, 0) || rest(0, 1) ||
    a[at] === b[at + 1] && a[at + 1] === b[at] && rest(2, 2);
}

/** The check for macro calls that stay in the expanded text. */
export const undefinedMacroRule: Rule = {
  name: "undefined-macro",
  severity: "warning",
  explanation: "rpm leaves the call of an undefined macro in the text. Define it above its use, " +
    "write %{?name} if it is optional, or %% for a percent sign. In scripts, file " +
    "lists and run-time dependencies a build dependency may define it, so there " +
    "only likely typos and the spec's own macros count.",
  *check({ spec, lines, text: source }) {
    if (!spec) return;
    const own = new Set(
      Array.from(source.text.matchAll(/^[ \t]*%(?:global|define)\s+(\w+)/gm), (it) => it[1]),
    );
    let known: string[] | undefined;
    const places = [
      ...spec.tags.map((tag) => ({ ...tag, text: tag.value, early: !LATE_TAG.test(tag.tag) })),
      ...spec.sections.filter(({ name }) => !["changelog", "preamble", "package"].includes(name))
        .flatMap(({ body }) => body.filter(({ text }) => text.includes("%")))
        .map((line) => ({ ...line, early: false })),
    ];
    for (const { text, line, lastLine, included, unknown, early } of places) {
      if (!text.includes("%") || included || unknown || /^\s*#|--qf|--queryformat/.test(text)) {
        continue;
      }
      for (const [call, braced, bare] of text.matchAll(CALL)) {
        const name = braced ?? bare;
        if (!name || DIRECTIVE.test(name)) continue;
        const written = lines.slice(line - 1, lastLine).flatMap(({ number, text }) =>
          [...text.matchAll(CALL)].filter(([it]) => it === call)
            .map(({ index }) => ({ line: number, column: index + 1 }))
        );
        // A call that the line does not spell may come from the body of a macro.
        const place = written[0] ??
          (early && braced && !source.text.includes(`%${call}`) ? { line } : undefined);
        if (!place) continue;
        if (own.has(name)) {
          // The line also prints the name on purpose, as in a macro file.
          if (
            lines.slice(line - 1, lastLine).some(({ text }) =>
              text.includes(`%%${name}`) || text.includes(`%${call}`)
            )
          ) continue;
          yield { ...place, message: `${call} is not defined at this point` };
        } else if (!spec.macros.isDefined(name)) {
          const like = name.length < MIN_TYPO_LENGTH
            ? undefined
            : (known ??= spec.macros.names()).find((other) => isSlip(name, other));
          if (!early && !(like && braced)) continue;
          const hint = like ? `. Did you mean %{${like}}?` : "";
          yield { ...place, message: `${call} is not defined${hint}` };
        } else if (early && !spec.sources.some((it) => it.line === line)) {
          // Font packages name their sources with macros that a later call defines.
          yield { ...place, message: `${call} is not defined at this point` };
        }
      }
    }
  },
};
