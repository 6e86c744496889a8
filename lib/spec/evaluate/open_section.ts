import { Tag } from "../../header/mod.ts";
import { hasUnknown } from "../../macro/mod.ts";
import { isBuildStep, isModifier, mainSection } from "./build_scripts.ts";
import { storeChangelog } from "./changelog_entries.ts";
import type { SpecLine, SpecSection } from "./evaluated_spec.ts";
import { checkCharacters, readPreambleLine } from "./preamble.ts";
import { isScriptlet, isTrigger, openScriptlet } from "./scriptlets.ts";
import { parseArguments, type SectionArguments, splitWords } from "./section_arguments.ts";
import { addSource } from "./sources.ts";
import { PackageDraft, type SpecDraft, trimEnd, trimStart } from "./spec_draft.ts";

/** A section that is taking lines. */
export interface OpenSection {
  section: SpecSection;
  /** What becomes of a comment line. Where comments are blanked, trailing space goes too. */
  comments: "keep" | "blank" | "drop";
  /** Acts at once on a line that is not blank. */
  read?(line: SpecLine): void;
  /** Acts on the whole body, once the spec has ended. */
  finish?(): void;
}

const PLAIN_SECTIONS = /^(package|description|files|changelog|sourcelist|patchlist|sepolicy|end)$/;

/** The name of the section that a line opens, if it does. */
export function sectionName(text: string): string | undefined {
  const name = /^%(\w+)(?:[ \t\r\f\v]|$)/.exec(text)?.[1].toLowerCase();
  if (name === undefined) return undefined;
  const known = PLAIN_SECTIONS.test(name) || isBuildStep(name) || isScriptlet(name) ||
    isTrigger(name);
  return known ? name : undefined;
}

/** Opens the preamble of a package. */
export function openPreamble(
  draft: SpecDraft,
  target: PackageDraft,
  section: SpecSection,
): OpenSection {
  section.package = target.index;
  return { section, comments: "blank", read: (line) => readPreambleLine(draft, target, line) };
}

function packageName(draft: SpecDraft, { options, words }: SectionArguments): string {
  const given = [...options.n ?? [], ...words];
  if (given.length > 1 && !given.some(hasUnknown)) {
    throw draft.error(`Too many package names: ${given.join(" ")}`);
  }
  if (given.length === 0) return draft.main.name;
  return options.n ? given.join(" ") : `${draft.main.name}-${given.join(" ")}`;
}

/** The packages that a heading names. If it is unsure which, the section becomes unknown. */
function owners(draft: SpecDraft, section: SpecSection, parsed: SectionArguments): PackageDraft[] {
  const name = packageName(draft, parsed);
  const found = draft.findPackages(name);
  if (found[0]?.name === name) section.package = found[0].index;
  else section.unknown ??= [name, ...found.map((it) => it.name)].find(hasUnknown) ?? draft.opaque;
  return found;
}

function declarePackage(draft: SpecDraft, section: SpecSection): PackageDraft {
  const { options, words } = parseArguments("package", section.arguments, "n");
  if (words.length === 0 || (words.length > 1 && !words.some(hasUnknown))) {
    throw draft.error("%package takes one name: %package NAME, or %package -n FULL-NAME");
  }
  const name = options.n ? words.join(" ") : `${draft.main.name}-${words.join(" ")}`;
  checkCharacters(draft, "Name", name);
  const twin = draft.packageNamed(name);
  if (twin) {
    if ((twin.unknown ?? section.unknown) !== undefined) return twin;
    throw draft.error(`Package ${name} already exists, from line ${twin.line}`);
  }
  if (name.includes("%")) draft.warn(`The package name ${name} holds an undefined macro`);
  const target = new PackageDraft(draft.packages.length, section.line, section.unknown);
  target.values.set(Tag.NAME, name);
  draft.packages.push(target);
  return target;
}

function bodyText({ body, unknown }: SpecSection): string {
  return unknown ?? trimEnd(body.map((line) => line.unknown ?? line.text).join("\n"));
}

function openDescription(draft: SpecDraft, section: SpecSection): OpenSection {
  const parsed = parseArguments("description", section.arguments, "n:l:");
  const targets = owners(draft, section, parsed);
  const language = parsed.options.l?.at(-1) ?? "C";
  const finish = () => {
    const text = bodyText(section);
    for (const target of targets) {
      if (language === "C") target.values.set(Tag.DESCRIPTION, text);
      else target.translations.push({ tag: Tag.DESCRIPTION, language, text });
    }
  };
  return { section, comments: "blank", finish };
}

function openScript(draft: SpecDraft, section: SpecSection, heading: string): OpenSection {
  const { name } = section;
  let words = section.arguments;
  let condition: string | undefined;
  if (isTrigger(name)) {
    const split = heading.indexOf("--");
    if (split < 0) throw draft.error(`%${name} needs "--" before its condition`);
    condition = heading.slice(split + 2).trim();
    words = splitWords(heading.slice(0, split)).slice(1);
  }
  const parsed = parseArguments(name, words, "n:p:f:P:eqc");
  const { options } = parsed;
  const stores = owners(draft, section, parsed).map((target) => ({
    target,
    tag: openScriptlet(draft, target, { name, options, condition, unknown: section.unknown }),
  }));
  const finish = () => {
    const text = bodyText(section);
    for (const { target, tag } of stores) if (tag && text !== "") target.values.set(tag, text);
  };
  return { section, comments: "keep", finish };
}

function checkBuildHeading(draft: SpecDraft, section: SpecSection): void {
  const { options } = parseArguments(section.name, section.arguments, "ap");
  if (options.a && options.p) throw draft.error(`%${section.name} cannot take both -a and -p`);
  const first = mainSection(draft, section.name);
  if (!first || first === section || section.arguments.some(isModifier)) return;
  if ((first.unknown ?? section.unknown) !== undefined) return;
  throw draft.error(`Second %${section.name}. Add to the one on line ${first.line} with -a or -p`);
}

/** Acts on a section's heading. */
export function openSection(draft: SpecDraft, name: string, heading: SpecLine): OpenSection {
  const { text, line, lastLine, included, unknown } = heading;
  const words = splitWords(text.slice(name.length + 1));
  const section: SpecSection = {
    name,
    arguments: words,
    body: [],
    line,
    lastLine,
    included,
    unknown,
  };
  draft.sections.push(section);
  switch (name) {
    case "package":
      return openPreamble(draft, declarePackage(draft, section), section);
    case "description":
      return openDescription(draft, section);
    case "files": {
      const parsed = parseArguments(name, words, "n:f:");
      const lists = parsed.options.f ?? [];
      for (const target of owners(draft, section, parsed)) target.files.push({ section, lists });
      return { section, comments: "drop" };
    }
    case "sepolicy":
      owners(draft, section, parseArguments(name, words, "n:"));
      return { section, comments: "blank" };
    case "changelog":
      return { section, comments: "drop", finish: () => storeChangelog(draft, section) };
    case "sourcelist":
    case "patchlist": {
      const kind = name === "sourcelist" ? "source" : "patch";
      const read = (line: SpecLine) => {
        // Unknown text could stand for any number of entries.
        const unknown = line.unknown ?? (hasUnknown(line.text) ? line.text : undefined);
        addSource(draft, kind, "", trimStart(line.text), { ...line, unknown });
      };
      return { section, comments: "blank", read };
    }
    case "end": {
      const read = ({ text }: SpecLine) => {
        if (!hasUnknown(text)) throw draft.error(`This line belongs to no section: ${text}`);
      };
      return { section, comments: "blank", read };
    }
  }
  if (!isBuildStep(name)) return openScript(draft, section, text);
  checkBuildHeading(draft, section);
  return { section, comments: "keep" };
}
