import { hasUnknown } from "../../../macro/mod.ts";
import { changelogDay } from "../../edit/mod.ts";
import { type ChangelogDate, parseChangelogDate } from "../../evaluate/changelog_date.ts";
import type { LintContext, LintLine, Rule } from "../rule.ts";

const EVR = /[\s>](?:-|\[)?((?:(\d+):)?(\d[^\s:<>@\]-]*)(?:-([^\s<>\]-]+))?)\]?$/;

/** The lines that open an entry as written. The date is absent where rpm cannot read it. */
function headings({ lines }: LintContext): (LintLine & { date?: ChangelogDate })[] {
  return lines
    .filter(({ section, state, text }) =>
      section === "changelog" && state !== "skipped" && text.startsWith("*")
    )
    .map((line) => ({ ...line, date: parseChangelogDate(line.text.slice(1)) }));
}

const weekday: Rule = {
  name: "changelog-wrong-weekday",
  severity: "warning",
  explanation: "The weekday of a changelog entry is not that of its date. rpm warns, and goes by " +
    "the date. --fix corrects the weekday; if the date is the mistake, correct that instead.",
  respells: true,
  *check(context) {
    for (const { number, text, date } of headings(context)) {
      if (!date || date.consistent) continue;
      const at = text.search(/\w/);
      const right = changelogDay(text.slice(at).replace(/\s+/g, " "))?.toUTCString().slice(0, 3);
      if (!right) continue;
      yield {
        line: number,
        column: at + 1,
        message: `That day is a ${right}, not a ${text.slice(at, at + 3)}`,
        fix: text.slice(0, at) + right + text.slice(at + 3),
      };
    }
  },
};

const badDate: Rule = {
  name: "changelog-bad-date",
  severity: "error",
  explanation: "A changelog line that starts with * opens an entry, and needs a date such as " +
    "Mon Jan 05 2026. Without one, rpm drops that entry and all below it.",
  *check(context) {
    for (const { number, text, date } of headings(context)) {
      if (date || /^\*\s*%/.test(text)) continue;
      yield { line: number, message: "rpm cannot read the date of this entry" };
    }
  },
};

const order: Rule = {
  name: "changelog-out-of-order",
  severity: "error",
  explanation: "Changelog entries go from newest to oldest. rpm drops an entry that is newer " +
    "than the one above it, and all that follow. Move the entry, or correct its date.",
  *check(context) {
    let above: { number: number; time: number } | undefined;
    for (const { number, date } of headings(context)) {
      if (!date) continue;
      if (above && date.time > above.time) {
        yield { line: number, message: `This entry is newer than the one on line ${above.number}` };
      }
      above = { number, time: date.time };
    }
  },
};

const evr: Rule = {
  name: "changelog-evr-mismatch",
  severity: "warning",
  explanation: "The top changelog entry names another version or release than the spec has. " +
    "Add an entry for this release, or correct the heading. The epoch, the release and " +
    "%{?dist} may be left out of it.",
  *check({ spec, lines }) {
    const top = spec?.sections.find(({ name }) => name === "changelog")?.body
      .find(({ text }) => text.trim() !== "");
    if (!spec || !top || top.unknown || !lines[top.line - 1]?.text.startsWith("*")) return;
    const date = parseChangelogDate(top.text.slice(1));
    const named = date && EVR.exec(top.text.slice(date.length + 1).trimEnd());
    if (!named) return;
    const [, written, epoch, version, release] = named;
    const actual = spec.packages.map((_, index) => {
      const value = (name: string): string | undefined =>
        (spec.tags.findLast(({ tag, package: at }) => tag === name && at === index) ??
          spec.tags.findLast(({ tag, package: at }) => tag === name && at === 0))?.value;
      return { epoch: value("epoch"), version: value("version"), release: value("release") ?? "" };
    });
    const all = actual.flatMap(Object.values).join() + written;
    if (hasUnknown(all) || all.includes("%")) return;
    // Without the git history, %autorelease stands for any number.
    const counted = spec.tags.some(({ tag, raw }) =>
      tag === "release" && raw?.includes("autorelease")
    );
    const dist = spec.macros.expand("%{?dist}");
    const plain = (text: string): string => text.replace(dist, "").replace(/\.(fc|el)\d+/, "");
    const agrees = actual.some((it) =>
      it.version === version && (epoch === undefined || epoch === (it.epoch ?? "0")) &&
      (release === undefined || counted || plain(release) === plain(it.release))
    );
    if (agrees) return;
    const [main] = actual;
    const right = `${main.epoch ? `${main.epoch}:` : ""}${main.version}-${plain(main.release)}`;
    yield {
      line: top.line,
      column: lines[top.line - 1].text.lastIndexOf(written) + 1 || 1,
      message: `The top entry is for ${written}, but the spec is at ${right}`,
    };
  },
};

/** The checks of `%changelog`. */
export const changelogRules: Rule[] = [weekday, badDate, order, evr];
