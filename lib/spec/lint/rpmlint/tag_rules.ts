import { hasUnknown } from "../../../macro/mod.ts";
import type { Rule, Severity } from "../rule.ts";
import { lineRule, tagValue } from "./line_rule.ts";

const OPERATOR = /^(?:[<>]=?|==?|=[<>])$/;
const DEPENDENCY_TAGS = (
  "requires buildrequires prereq buildprereq provides obsoletes conflicts buildconflicts " +
  "recommends suggests supplements enhances"
).split(" ");

/** The words of a dependency list. A macro call or a bracketed group stays in one word. */
function words(value: string): { word: string; at: number }[] {
  const found: { word: string; at: number }[] = [];
  for (let end = 0; end < value.length; end++) {
    const at = end;
    for (let depth = 0; end < value.length && (depth > 0 || !/[\s,]/.test(value[end])); end++) {
      if ("({[".includes(value[end])) depth++;
      else if (")}]".includes(value[end])) depth--;
    }
    const word = value.slice(at, end);
    if (word.startsWith("#")) break;
    if (word && word !== "\\") found.push({ word, at });
  }
  return found;
}

/** A word without its bracketed parts, where operators are at home. */
function outsideBrackets(word: string): string {
  let depth = 0;
  return [...word].filter((char) => {
    if ("({[".includes(char)) depth++;
    return ")}]".includes(char) ? (depth--, false) : depth <= 0;
  }).join("");
}

function unversioned(tag: string, explanation: string): Rule {
  return lineRule(`unversioned-explicit-${tag}`, "warning", explanation, (line) => {
    const found = tagValue(line, tag);
    return found && words(found.value).flatMap(({ word, at }, index, all) => {
      const compared = [index - 1, index, index + 1].some((i) => OPERATOR.test(all[i]?.word ?? ""));
      if (compared || word.startsWith("/")) return [];
      return { column: found.column + at, message: `${word} has no version` };
    });
  });
}

function tagRule(
  name: string,
  severity: Severity,
  tags: string[],
  wrong: RegExp,
  message: string,
  explanation: string,
): Rule {
  return lineRule(name, severity, explanation, (line) => {
    const found = tagValue(line, ...tags);
    return found && wrong.test(found.value) && { column: 1, message };
  });
}

/** Rules on the tags of a preamble. */
export const tagRules: Rule[] = [
  unversioned(
    "provides",
    "A Provides with no version satisfies a dependency on any version. Add `= VERSION`.",
  ),
  unversioned(
    "obsoletes",
    "An Obsoletes with no version also removes every future package of that name. Add `< VERSION`.",
  ),
  lineRule(
    "comparison-operator-in-deptoken",
    "warning",
    "rpm sees a comparison only in <, <=, =, >= or > with a space on each side.",
    (line) => {
      const found = tagValue(line, ...DEPENDENCY_TAGS);
      return found && words(found.value)
        .filter(({ word }) => !OPERATOR.test(word) && /[<>=]/.test(outsideBrackets(word)))
        .map(({ word, at }) => ({
          column: found.column + at,
          message: `${word} is not read as a comparison`,
        }));
    },
  ),
  tagRule(
    "obsolete-tag",
    "warning",
    ["copyright", "serial"],
    /./,
    "rpm no longer knows this tag",
    "Write License for Copyright, and Epoch for Serial.",
  ),
  tagRule(
    "hardcoded-packager-tag",
    "warning",
    ["packager"],
    /^[^%]/,
    "Packager is fixed in the spec",
    "Whoever rebuilds the package would publish it under this name. Leave it to %packager.",
  ),
  tagRule(
    "hardcoded-prefix-tag",
    "warning",
    ["prefix"],
    /^[^%]/,
    "Prefix is a literal path",
    "A literal Prefix does not follow %{_prefix}. Use the macro, or drop the tag.",
  ),
  tagRule(
    "hardcoded-path-in-buildroot-tag",
    "warning",
    ["buildroot"],
    /^\//,
    "BuildRoot is a literal path",
    "rpm chooses the build root itself. Drop the tag.",
  ),
  tagRule(
    "prereq-use",
    "error",
    ["prereq"],
    /./,
    "PreReq is deprecated",
    "Write Requires, or Requires(pre) and its like for what a scriptlet needs.",
  ),
  tagRule(
    "buildprereq-use",
    "error",
    ["buildprereq"],
    /./,
    "BuildPreReq is deprecated",
    "BuildRequires means the same. Write that.",
  ),
  tagRule(
    "buildarch-instead-of-exclusivearch-tag",
    "error",
    ["buildarch", "buildarchitectures"],
    /^(?!noarch\b|%)./,
    "BuildArch names an architecture",
    "BuildArch is for noarch. To limit where a package is built, write ExclusiveArch.",
  ),
  {
    name: "invalid-url",
    severity: "warning",
    explanation: "Nobody can fetch or verify an archive that has no URL. Give its address.",
    check: ({ spec }) =>
      (spec?.sources ?? [])
        .filter(({ url }) =>
          /\.(?:tar|zip|t[gbx]z2?|gz|bz2|xz|zst|lzma)$/.test(url) &&
          !url.includes("://") && !url.startsWith("%") && !hasUnknown(url)
        )
        .map(({ kind, number, url, line }) => ({
          line,
          message: `${kind === "patch" ? "Patch" : "Source"}${number}: ${url} has no URL`,
        })),
  },
];
