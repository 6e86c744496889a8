import { Tag } from "../../header/mod.ts";
import { hasUnknown } from "../../macro/mod.ts";
import { parseChangelogDate } from "./changelog_date.ts";
import type { SpecLine, SpecSection } from "./evaluated_spec.ts";
import { type SpecDraft, trimEnd, trimStart, unknownIn } from "./spec_draft.ts";

const TAGS = ["CHANGELOGTIME", "CHANGELOGNAME", "CHANGELOGTEXT"] as const;

/** Reads entries up to the first fault, which rpm reports without refusing the spec. */
function readEntries(draft: SpecDraft, body: SpecLine[]): void {
  const { main, macros } = draft;
  const setting = (name: string) => Number(macros.expand(`%{?_changelog_${name}}`)) || 0;
  let oldest = setting("trimtime");
  const times: number[] = [], names: string[] = [], texts: string[] = [];
  let previous: number | undefined;
  const stop = (message: string, line: SpecLine) =>
    draft.warn(`${message}. The changelog is ignored from here on`, line);
  const skipBlank = (at: number) => {
    while (at < body.length && trimStart(body[at].text) === "") at++;
    return at;
  };
  for (let at = skipBlank(0); at < body.length;) {
    const line = body[at];
    const heading = trimStart(line.text);
    if (heading[0] !== "*") return stop("A changelog entry must start with *", line);
    const date = parseChangelogDate(heading.slice(1));
    if (!date) return stop(`Bad date in %changelog: ${heading}`, line);
    if (!date.consistent) draft.warn(`The weekday does not match the date: ${heading}`, line);
    if (previous !== undefined && date.time > previous) {
      return stop("%changelog is not in descending order of date", line);
    }
    const name = trimStart(heading.slice(1 + date.length));
    if (name === "") return stop("The changelog entry has no name", line);
    at = skipBlank(at + 1);
    if (at === body.length) return stop("The changelog entry has no text", line);
    let text = trimStart(body[at++].text);
    const first = at;
    while (at < body.length && !body[at].text.startsWith("*")) at++;
    let end = at;
    while (end > first && trimStart(body[end - 1].text) === "") end--;
    for (let next = first; next < end; next++) text += "\n" + body[next].text;
    if (previous === undefined && setting("trimage") > 0) oldest = date.time - setting("trimage");
    if (previous === undefined || date.time >= oldest) {
      if (times.length === 0) {
        main.values.set(Tag.CHANGELOGTIME, times).set(Tag.CHANGELOGNAME, names)
          .set(Tag.CHANGELOGTEXT, texts);
      }
      times.push(date.time);
      names.push(name);
      texts.push(trimEnd(text));
    }
    previous = date.time;
  }
}

/** Puts a `%changelog` section's entries in the main package. */
export function storeChangelog(draft: SpecDraft, section: SpecSection): void {
  const { body } = section;
  // Unknown text inside a line stays in its entry; at a line's start it could open another.
  const doubtful = body.find(({ text, unknown }) =>
    unknown !== undefined || (hasUnknown(text) && !/^[ \t]*-/.test(text))
  );
  const trim = unknownIn(draft.macros.expand("%{?_changelog_trimtime}%{?_changelog_trimage}"));
  const unknown = section.unknown ?? doubtful?.unknown ?? doubtful?.text ?? trim;
  const earlier = draft.main.text(Tag.CHANGELOGTIME);
  if (unknown !== undefined) { for (const tag of TAGS) draft.main.values.set(Tag[tag], unknown); }
  else if (earlier === undefined) readEntries(draft, body);
  else if (!hasUnknown(earlier)) throw draft.error("Second %changelog", section);
}
