import { UsageError } from "../../base/mod.ts";
import { formatChangelogDate, formatChangelogEntry } from "../edit/mod.ts";
import { forOlderRpm } from "./for_older_rpm.ts";
import { specLine, specParagraphs, UNFILLED } from "./inert_text.ts";

/** What is known of a project. All of it is plain text, never macros. */
export interface ProjectFacts {
  name?: string;
  version?: string;
  summary?: string;
  license?: string;
  url?: string;
  licenseFiles?: string[];
  docFiles?: string[];
  buildRequires?: string[];
  /** What the build looks for, by names that need not be those of packages. */
  looksFor?: string[];
  /** There is a `configure.ac` but no `configure`. */
  needsAutoreconf?: boolean;
}

/** Options of {@link fillTemplate}. */
export interface FillOptions {
  /** Write a numbered release and this first entry, in place of rpmautospec's macros. */
  entry?: { time: Date; packager: string; short?: boolean };
  /** Write `%{buildroot}` and `%{optflags}` in place of the shell's variables. */
  macros?: boolean;
  /** The oldest rpm that the spec must serve. */
  rpmVersion?: string;
}

/** Whether a text can be a package's name. */
export const isPackageName = (name: string): boolean => /^\w[\w.+-]*$/.test(name);

/** Refuses what cannot be a package's name. */
export function checkPackageName(name: string): void {
  if (isPackageName(name)) return;
  throw new UsageError(`"${name}" cannot be a package's name. Use letters, digits and - . _ +`);
}

function firstEntry({ time, packager, short }: NonNullable<FillOptions["entry"]>, version: string) {
  const date = formatChangelogDate(time, { short, earlier: ["Thu Jan 01 00:00:00 UTC 1970"] });
  return formatChangelogEntry({ date, packager, evr: `${version}-1`, comment: "Initial package" });
}

/** The spec that a template gives. Each `@KEY@` with no fact becomes {@link UNFILLED}. */
export function fillTemplate(
  template: string,
  facts: ProjectFacts,
  { entry, macros, rpmVersion }: FillOptions = {},
): string {
  let text = forOlderRpm(template, rpmVersion).replace(/^Name:[ \t]*$/m, "Name:           @NAME@");
  if (macros) {
    text = text.replace(/\$(RPM_BUILD_ROOT\b|\{RPM_BUILD_ROOT\})/g, "%{buildroot}")
      .replace(/\$(RPM_OPT_FLAGS\b|\{RPM_OPT_FLAGS\})/g, "%{optflags}");
  }
  const line = (fact = "") => specLine(fact) || UNFILLED;
  const upstream = line(
    facts.name?.replace(/^([Pp]ython[\d.]*|perl|ruby(gem)?|R|ocaml|php-pear)-/, ""),
  );
  const version = /^Version:\s*(\d[\w.]*)$/m.exec(text)?.[1] ?? line(facts.version);
  const requires = (facts.buildRequires ?? [UNFILLED]).map((name) =>
    `BuildRequires:  ${line(name)}`
  );
  if (facts.looksFor?.length) {
    requires.unshift(`# ${UNFILLED}: require what provides ${line(facts.looksFor.join(", "))}`);
  }
  const values: Record<string, string> = {
    NAME: line(facts.name),
    UPSTREAM: upstream,
    UPSTREAM_ARCHIVE: /pypi_source/.test(text)
      ? upstream.replace(/[-_.]+/g, "_").replace(
        /.+/,
        (name) => facts.name ? name.toLowerCase() : name,
      )
      : upstream.replaceAll("-", "_"),
    VERSION: version,
    RELEASE: entry ? "1%{?dist}" : "%autorelease",
    SUMMARY: line(facts.summary?.replace(/(?<!\.)\.\s*$/, "")),
    LICENSE: line(facts.license),
    URL: line(facts.url),
    DESCRIPTION: specParagraphs(facts.summary ?? "") || UNFILLED,
    BUILD_REQUIRES: requires.join("\n"),
    BOOTSTRAP: facts.needsAutoreconf ? "autoreconf --force --install" : "",
    LICENSE_FILES: line(facts.licenseFiles?.join(" ")),
    DOC_FILES: line(facts.docFiles?.join(" ")),
    CHANGELOG: entry ? firstEntry(entry, version).join("\n") : "%autochangelog",
  };
  // One pass, so that a key in a project's text stays text. An empty value takes its line along.
  return text.replace(
    /@([A-Z_]+)@(\n?)/g,
    (whole, key: string, end: string) => key in values ? values[key] && values[key] + end : whole,
  );
}

/** The lines of a spec that hold {@link UNFILLED}. */
export function unfilledLines(spec: string): { line: number; text: string }[] {
  return spec.split("\n").flatMap((text, at) =>
    text.includes(UNFILLED) ? [{ line: at + 1, text: text.replace(/\s+/g, " ") }] : []
  );
}
