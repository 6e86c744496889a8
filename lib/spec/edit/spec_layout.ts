import type { RpmkitError } from "../../base/mod.ts";
import { LineState, type SpecSection } from "../evaluate/mod.ts";
import type { SpecDocument } from "./spec_document.ts";

/** A tag as written, in a branch that is taken or not. */
export interface TagLine {
  line: number;
  /** In lower case, without its number. */
  tag: string;
  digits: string;
  qualifier?: string;
  /** Everything before the value. */
  head: string;
  value: string;
}

const TAG_LINE = /^\s*([a-z]+)(\d*)\s*(?:\(([^)]*)\)\s*)?:\s*/i;
const HEADING = /^\s*%(package|description|prep|build|install|files|changelog)\b(.*)/;

/** Reads `Tag: value`. */
export function readTagLine(text: string, line: number = 0): TagLine | undefined {
  const [head, name, digits, qualifier] = TAG_LINE.exec(text) ?? [];
  if (!head) return undefined;
  const value = text.slice(head.length).trimEnd();
  return { line, tag: name.toLowerCase(), digits, qualifier, head, value };
}

/** The index of the package with this full name or suffix; 0 without a name. */
export function packageIndex(document: SpecDocument, name?: string): number {
  if (name === undefined) return 0;
  const names = document.spec.packages.map((it) => it.name);
  const index = [name, `${names[0]}-${name}`].map((it) => names.indexOf(it)).find((i) => i >= 0);
  if (index !== undefined) return index;
  throw document.error(`There is no package ${name}. The spec has ${names.join(", ")}`);
}

/** The section that holds a package's tags. */
export function preambleOf(document: SpecDocument, index: number): SpecSection {
  const { sections } = document.spec;
  return sections.find((it) => it.name === "package" && it.package === index) ?? sections[0];
}

/** The tag lines of a package in all branches, less those of packages that are switched off. */
export function tagLines(document: SpecDocument, index: number): TagLine[] {
  const { line: first, lastLine } = preambleOf(document, index);
  const found: TagLine[] = [];
  const evaluated = new Set(document.spec.tags.map(({ line }) => line));
  let foreign = false;
  for (let line = first; line <= lastLine; line++) {
    const text = document.text.lines[line - 1] ?? "";
    if (document.spec.active[line - 1] !== LineState.skipped) {
      if (!/^\s*%(if|el|endif)/.test(text)) foreign = false;
    } else if (HEADING.test(text)) foreign = true;
    const tag = foreign ? undefined : readTagLine(text, line);
    // A line that counts, and yet gave no tag, is part of a macro's body.
    const skipped = document.spec.active[line - 1] !== LineState.active;
    if (tag && (skipped || evaluated.has(line))) found.push(tag);
  }
  return found;
}

/** How many conditionals are open after each line. Entry 0 is the start of the file. */
export function conditionalDepths({ text }: SpecDocument): number[] {
  let depth = 0;
  return ["", ...text.lines].map((line) => {
    if (/^\s*%if(n?arch|n?os)?\b/.test(line)) depth++;
    else if (/^\s*%endif\b/.test(line)) depth--;
    return depth;
  });
}

/**
 * The nearest line to `anchor` after which new text holds whenever the section does: past the
 * conditionals around the anchor, or before them where they outlast the section.
 */
export function unconditionalLine(
  document: SpecDocument,
  section: SpecSection,
  anchor: number,
): number {
  const depths = conditionalDepths(document);
  const base = section.name === "preamble"
    ? depths[document.tag("name")?.line ?? 0]
    : depths[section.line];
  const fits = (line: number): boolean =>
    depths[line] <= base && !document.text.lines[line - 1]?.endsWith("\\");
  for (let line = anchor; line <= section.lastLine; line++) if (fits(line)) return line;
  return lastTextLine(
    document,
    section.line,
    depths.slice(0, anchor).findLastIndex((_, i) => fits(i)),
  );
}

/** The last line from `first` to `last` that is neither blank nor a comment, else `first`. */
export function lastTextLine({ text }: SpecDocument, first: number, last: number): number {
  while (last > first && /^\s*(#|$)/.test(text.lines[last - 1] ?? "")) last--;
  return last;
}

function widthOf(text: string): number {
  return [...text].reduce((at, char) => char === "\t" ? at + 8 - at % 8 : at + 1, 0);
}

/** A tag line whose value starts in the same column as `model`'s, with the same kind of blank. */
export function alignedTag(name: string, value: string, model?: TagLine): string {
  const [, indent, gap] = /^(\s*).*?(\s*)$/.exec(model?.head ?? "")!;
  const blank = gap.includes("\t") ? "\t" : " ";
  let head = `${indent}${name}:${blank}`;
  const padded = gap !== " " || widthOf(model!.head) === 16;
  while (padded && widthOf(head) < widthOf(model?.head ?? "")) head += blank;
  return head + value;
}

/** The refusal of an edit that has several possible places. */
export function ambiguous(document: SpecDocument, what: string, lines: number[]): RpmkitError {
  const list = lines.toSorted((a, b) => a - b)
    .map((line) => `\n  line ${line}: ${document.text.lines[line - 1].trim()}`);
  return document.error(`The place of ${what} is ambiguous. The candidates are:${list.join("")}`);
}
