import { type Diagnostic, RpmkitError, UsageError } from "../../base/mod.ts";
import type { MacroContext } from "../../macro/mod.ts";
import { LineState } from "../evaluate/mod.ts";
import type { SpecText } from "../text/mod.ts";
import { changelogDay, formatChangelogDate, isChangelogYear } from "./changelog_date.ts";
import { formatChangelogEntry } from "./changelog_entry.ts";
import { mainValue, raiseRelease } from "./raise_release.ts";
import { AUTORELEASE, usesAutorelease } from "./release_splices.ts";
import { setVersion } from "./set_version.ts";
import { SpecDocument } from "./spec_document.ts";
import { changelogEvr, evrRose, knownEvr, specEvr } from "./spec_evr.ts";

/** What to raise, and what the changelog entry says. */
export interface BumpOptions {
  /** A new `VERSION` or `VERSION-RELEASE`. Without it the release is raised. */
  version?: string;
  /** Raise the `.SUFFIXn` that ends the release. The empty suffix means the rightmost number. */
  suffix?: string;
  /** Leave the version and release as they are. */
  changelogOnly?: boolean;
  comment?: string;
  /** Called only if an entry is written. */
  packager(): string | Promise<string>;
  /** A string is written as it is, and a `Date` in the style of the file. */
  date: string | Date;
  /** Never write the time of day. */
  shortDate?: boolean;
  /** Leave ` - EVR` out of the entry's first line. */
  omitEvr?: boolean;
}

/** The outcome of {@link bumpSpec}. */
export interface BumpResult {
  text: SpecText;
  /** The EVR before and after, where it was computed and is known. */
  from?: string;
  to?: string;
  /** The new changelog entry. */
  entry?: string;
  diagnostics: Diagnostic[];
}

const AUTOCHANGELOG = /^\s*%\{?[!?]*autochangelog\b/;

function checkOptions({ version, suffix }: BumpOptions): void {
  if (version !== undefined && !/^[\w.+~^]+(-[\w.+~^%{}?]+)?$/.test(version)) {
    throw new UsageError(
      `"${version}" is not VERSION or VERSION-RELEASE. Use letters, digits and . _ + ~ ^`,
    );
  }
  if (suffix !== undefined && !/^[\w.+~^]*$/.test(suffix)) {
    throw new UsageError(`A release cannot hold "${suffix}". Use letters, digits and . _ + ~ ^`);
  }
}

function evrIfKnown(document: SpecDocument): string | undefined {
  try {
    return knownEvr(document);
  } catch (error) {
    if (!(error instanceof RpmkitError)) throw error;
  }
}

/** Adds the entry at the top of `%changelog`, or says why there is none. */
async function addEntry(
  document: SpecDocument,
  options: BumpOptions,
  diagnostics: Diagnostic[],
): Promise<{ text: SpecText; entry?: string }> {
  const { text, spec } = document;
  const say = (level: Diagnostic["level"], message: string, line?: number): void =>
    void diagnostics.push({ level, message, place: { file: text.name, line } });
  const automatic = text.lines.findIndex((line, i) =>
    AUTOCHANGELOG.test(line) && spec.active[i] !== LineState.skipped
  );
  if (automatic >= 0) {
    say("info", "%autochangelog writes the changelog, so no entry is added", automatic + 1);
    return { text };
  }
  const section = spec.sections.find(({ name }) => name === "changelog");
  if (!section || !/^\s*%changelog\b/i.test(text.lines[section.line - 1])) {
    const problem = "The spec has no %changelog line";
    if (options.changelogOnly) throw document.error(`${problem}. Add one`);
    say("warning", `${problem}, so no entry is added`);
    return { text };
  }
  const earlier = section.body.flatMap((line) => /^\*\s*(.*)/.exec(line.text)?.[1] ?? []);
  if (options.date instanceof Date && !isChangelogYear(options.date)) {
    say("warning", "rpm reads changelog dates from 1990 to 2999 only", section.line + 1);
  }
  const date = options.date instanceof Date
    ? formatChangelogDate(options.date, { earlier, short: options.shortDate })
    : options.date;
  if (Number(changelogDay(date)) < Number(changelogDay(earlier[0] ?? ""))) {
    say("warning", `${date} is before the newest entry, which rpm objects to`, section.line + 1);
  }
  const lines = formatChangelogEntry({
    date,
    evr: options.omitEvr ? undefined : await changelogEvr(document),
    packager: await options.packager(),
    comment: options.comment?.trim() || (options.version ? "new version" : "rebuilt"),
  });
  const unterminated = section.line === text.lines.length && !text.text.endsWith("\n");
  return {
    text: text.insertLines(section.line + 1, unterminated ? lines : [...lines, ""]),
    entry: lines.join("\n"),
  };
}

/** Warns of each package that an upgrade would not reach. */
function checkUpgrade(before: SpecDocument, after: SpecDocument, diagnostics: Diagnostic[]): void {
  for (const [index, { name, line }] of after.spec.packages.entries()) {
    const old = index === 0 ? 0 : before.spec.packages.findIndex((other) => other.name === name);
    if (old < 0 || evrRose(specEvr(before, old), specEvr(after, index))) continue;
    diagnostics.push({
      level: "warning",
      message: `${index === 0 ? "The package" : "This subpackage"} is not newer than before`,
      place: { file: after.text.name, line: index === 0 ? after.tag("version")?.line : line },
    });
    if (index === 0) return;
  }
}

/**
 * Raises a spec's release or sets its version, and adds a changelog entry. It is an error if
 * evaluation does not show the EVR to have risen, or to be the one asked for.
 */
export async function bumpSpec(
  text: SpecText,
  macros: MacroContext,
  options: BumpOptions,
): Promise<BumpResult> {
  checkOptions(options);
  const diagnostics: Diagnostic[] = [];
  const leaveRelease = (line: number): BumpResult => {
    const message = "%autorelease sets the release, so it is left alone";
    diagnostics.push({ level: "info", message, place: { file: text.name, line } });
    return { text, diagnostics };
  };
  const raises = options.version === undefined && !options.changelogOnly;
  if (raises) {
    // Most of Fedora's specs are of this kind, and there is nothing in them to evaluate for.
    const lines = text.lines.filter((line) => /^\s*release\s*:/i.test(line));
    if (lines.length > 0 && lines.every((line) => AUTORELEASE.test(line))) {
      return leaveRelease(text.lines.indexOf(lines[0]) + 1);
    }
  }

  const before = await SpecDocument.open(text, macros);
  let after = before;
  if (!options.changelogOnly) {
    const release = mainValue(before, "Release");
    if (usesAutorelease(before, release)) {
      const unchanged = leaveRelease(release.line);
      if (raises) return unchanged;
    }
    const [version, wanted] = options.version?.split("-") ?? [];
    after = raises
      ? await raiseRelease(before, options.suffix, diagnostics)
      : await setVersion(before, version, wanted, diagnostics);
    checkUpgrade(before, after, diagnostics);
  }
  const added = await addEntry(after, options, diagnostics);
  return { ...added, from: evrIfKnown(before), to: evrIfKnown(after), diagnostics };
}
