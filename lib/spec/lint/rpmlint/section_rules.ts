import type { LintContext, LintLine, Problem, Rule } from "../rule.ts";
import { isCode, lineRule, tagValue } from "./line_rule.ts";

function missingSection(name: string): Rule {
  return {
    name: `no-%${name}-section`,
    severity: "warning",
    explanation: `Distributions hook their own steps onto %${name}, and those are skipped ` +
      "without it. Add the section; it may be empty.",
    check: ({ lines }) =>
      lines.some((line) => line.section === name || tagValue(line, "buildsystem"))
        ? []
        : [{ message: `There is no %${name} section` }],
  };
}

/** The package that a heading names, as written; empty for the main one. */
function packageOf({ text }: LintLine): string {
  return text.replace(/\s-f\s*\S+/g, "").trim().split(/\s+/).slice(1).join(" ");
}

function* libdirInNoarch({ lines }: LintContext): Iterable<Problem> {
  const noarch = new Set<string>();
  let current = "";
  for (const line of lines) {
    if (line.heading) current = packageOf(line);
    if (line.state === "skipped" || !isCode(line)) continue;
    if (tagValue(line, "buildarch", "buildarchitectures")?.value === "noarch") noarch.add(current);
    if (line.section !== "files" || !(noarch.has(current) || noarch.has(""))) continue;
    const at = line.text.search(/%\{?_lib(?:dir)?\b/);
    if (at < 0) continue;
    yield {
      line: line.number,
      column: at + 1,
      message: "A noarch package uses the library folder",
    };
  }
}

/** Rules on which sections a spec has, and what they list. */
export const sectionRules: Rule[] = [
  ...["prep", "build", "install"].map(missingSection),
  lineRule(
    "superfluous-%clean-section",
    "error",
    "rpm removes the build root itself. Drop the section.",
    ({ heading, section }) => heading && section === "clean" && { message: "%clean is not needed" },
  ),
  {
    name: "more-than-one-%changelog-section",
    severity: "warning",
    explanation: "A spec has one changelog. Merge the entries under the first heading.",
    check: ({ lines }) =>
      lines.filter((line) =>
        line.heading && line.section === "changelog" && line.state !== "skipped"
      )
        .slice(1).map(({ number }) => ({ line: number, message: "%changelog is repeated" })),
  },
  {
    name: "libdir-macro-in-noarch-package",
    severity: "warning",
    explanation: "%{_libdir} depends on the machine that builds, but a noarch package is " +
      "installed on all. Use another folder, or drop `BuildArch: noarch`.",
    check: libdirInNoarch,
  },
];
