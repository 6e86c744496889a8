import type { LintContext, Problem, Rule } from "../rule.ts";
import { isCode, lineRule, matchAt } from "./line_rule.ts";

/** A word that starts with a library folder. */
const LIBRARY_PATH =
  /(?:(?<=^|\s|\.\.\/\.\.|%\{?buildroot\}?|\$\{?RPM_BUILD_ROOT\}?)(?:\/usr)?|%\{?_prefix\}?)\/lib(?=[\s/;]|$)[^\s;]*/g;
/** Folders that are under `lib` on every architecture. */
const FIXED_FOLDER = /\/lib\/(?:systemd|rpm|firmware|modules)\b/;

function outsidePrep(macro: string): Rule {
  const call = new RegExp(`^%${macro}\\b`);
  return lineRule(
    `${macro === "setup" ? "" : "%"}${macro}-not-in-prep`,
    "warning",
    `%${macro} prepares the sources, and works only in %prep. Move it there.`,
    ({ section, text }) =>
      !["prep", "preamble", "changelog"].includes(section) &&
      matchAt(text, call, `%${macro} is outside %prep`),
  );
}

function* configureWithoutLibdir({ lines }: LintContext): Iterable<Problem> {
  for (let at = 0; at < lines.length; at++) {
    const line = lines[at];
    const column = line.text.split("#")[0].search(/(?<!\bln -s \.?)\.\/configure(?=[\s\\;]|$)/) + 1;
    if (!column || !isCode(line)) continue;
    let command = line.text;
    while (lines[at].text.endsWith("\\") && at + 1 < lines.length) command += lines[++at].text;
    if (/--libdir\b/.test(command)) continue;
    yield { line: line.number, column, message: "configure is run without --libdir" };
  }
}

/** Rules on the commands and paths of a spec. */
export const scriptRules: Rule[] = [
  ...["setup", "autosetup", "autopatch"].map(outsidePrep),
  lineRule(
    "setup-not-quiet",
    "warning",
    "Without -q, %setup lists every unpacked file in the build log.",
    ({ text }) =>
      /^%setup(?=\s|$)/.test(text) && !/\s-[cDT]*q/.test(text) &&
      !(/\s-[cD]*T/.test(text) && !/\s-[cDT]*[ab]/.test(text)) &&
      { message: "%setup has no -q" },
  ),
  lineRule(
    "hardcoded-library-path",
    "error",
    "Libraries go in lib or lib64, by architecture. Write %{_libdir}, or the folder's own macro.",
    (line) => {
      if (!isCode(line)) return null;
      const path = line.text.matchAll(LIBRARY_PATH).find(([path]) => !FIXED_FOLDER.test(path));
      return !!path &&
        { column: path.index + 1, message: `${path[0]} spells out the library folder` };
    },
  ),
  {
    name: "use-of-RPM_SOURCE_DIR",
    severity: "error",
    explanation: "A file read straight from the source folder may be missing from the source " +
      "package. Declare it with a Source tag and write %{SOURCEn}. Only the first use is reported.",
    check: ({ lines }) =>
      lines.filter(isCode).flatMap(({ text, number }) => {
        const found = matchAt(
          text,
          /\$\{?RPM_SOURCE_DIR\b|%\{?_sourcedir\b/,
          "The source folder is used directly",
        );
        return found ? { line: number, ...found } : [];
      }).slice(0, 1),
  },
  lineRule(
    "rpm-buildroot-usage",
    "error",
    "The build root is emptied when %install starts. Use it from there on only.",
    (line) =>
      ["prep", "build"].includes(line.section) && isCode(line) &&
      matchAt(
        line.text,
        /\$\{?RPM_BUILD_ROOT\b|(?<!%)%\{?buildroot\b/,
        `The build root is used in %${line.section}`,
      ),
  ),
  {
    name: "configure-without-libdir-spec",
    severity: "warning",
    explanation: "configure's default may be the wrong library folder. Use %configure, or pass " +
      "--libdir=%{_libdir}.",
    check: configureWithoutLibdir,
  },
  lineRule(
    "make-check-outside-check-section",
    "warning",
    "Only tests in %check can be skipped with --nocheck. Move them there.",
    (line) =>
      ["prep", "build", "install"].includes(line.section) && isCode(line) &&
      matchAt(
        line.text,
        /(?<![\w-])(?:make|%\{__make\})\s+(?:check|test)(?=[\s;]|$)/,
        "Tests run outside %check",
      ),
  ),
  lineRule(
    "python-setup-test",
    "warning",
    "setuptools has dropped its test command. Run pytest or unittest.",
    (line) =>
      isCode(line) && matchAt(line.text, /setup\.py\s+test(?=[\s;]|$)/, "setup.py test is gone"),
  ),
  lineRule(
    "deprecated-grep",
    "warning",
    "egrep and fgrep are on their way out. Write grep -E and grep -F.",
    (line) =>
      isCode(line) &&
      matchAt(
        line.text,
        /(?<=^|[\s|;(`])(?<!-regextype )[ef]grep\s/,
        "egrep and fgrep are deprecated",
      ),
  ),
  {
    name: "depscript-without-disabling-depgen",
    severity: "warning",
    explanation: "rpm's own dependency generator ignores __find_provides and __find_requires. " +
      "Filter with __provides_exclude and __requires_exclude.",
    check: ({ lines }) =>
      lines.some(({ text }) =>
          /^\s*%(?:define|global)\s+_use_internal_dependency_generator\s+0/.test(text)
        )
        ? []
        : lines.filter(({ text }) =>
          /^\s*%(?:define|global)\s+__find_(?:provides|requires)\s/.test(text)
        )
          .slice(0, 1).map(({ number }) => ({ line: number, message: "This script is not used" })),
  },
];
