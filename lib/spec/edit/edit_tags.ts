import { RpmkitError } from "../../base/mod.ts";
import { maskUnknown } from "../../macro/mod.ts";
import { LineState, type SpecTag } from "../evaluate/mod.ts";
import { ruleOfTag } from "../evaluate/preamble_tags.ts";
import type { Splice } from "../text/mod.ts";
import { checkRestUnchanged, expandIn, reopen, withoutLines } from "./check_edit.ts";
import type { SpecDocument } from "./spec_document.ts";
import {
  alignedTag,
  ambiguous,
  preambleOf,
  readTagLine,
  type TagLine,
  tagLines,
  unconditionalLine,
} from "./spec_layout.ts";
import {
  literalsOf,
  macroSharedWithSources,
  skippedBodies,
  tagValue,
  traceValue,
  type ValuePiece,
  type WrittenValue,
} from "./trace_value.ts";
import { replaceSpan, valueSplices } from "./value_splices.ts";

/** A tag of one package, as a user names it: `Version`, `Source1`, `Requires(post)`. */
export class TagName {
  readonly tag: string;
  readonly digits: string;
  readonly qualifier?: string;

  constructor(readonly spelled: string, readonly index: number) {
    const read = readTagLine(`${spelled}:`);
    if (!read || read.value || !ruleOfTag(read.tag)) {
      throw new RpmkitError(`Unknown tag ${spelled}`);
    }
    this.tag = read.tag;
    this.digits = read.digits;
    this.qualifier = read.qualifier;
  }

  /** The evaluated tags of this name. */
  tags({ spec }: SpecDocument): SpecTag[] {
    return spec.tags.filter(({ tag, qualifier, package: index, line }) =>
      tag === this.tag && qualifier === this.qualifier && index === this.index &&
      (this.digits === "" ||
        spec.sources.some((it) => it.line === line && it.number === Number(this.digits)))
    );
  }

  /** Its lines in every branch. */
  lines(document: SpecDocument): TagLine[] {
    const active = this.tags(document).map(({ line }) => line);
    return tagLines(document, this.index).filter(({ tag, qualifier, digits, line }) =>
      active.includes(line) ||
      document.spec.active[line - 1] === LineState.skipped && tag === this.tag &&
        qualifier === this.qualifier &&
        (this.digits === "" || digits !== "" && Number(digits) === Number(this.digits))
    );
  }
}

/** The unexpanded values of the tag's lines that count. */
export function rawValues(document: SpecDocument, name: TagName): string[] {
  const tags = name.tags(document);
  if (tags.length === 0) throw document.error(`There is no ${name.spelled}`);
  return tags.map((tag) => {
    const { start, end } = writtenValue(document, name, tag);
    return document.text.text.slice(start, end);
  });
}

function writtenValue(document: SpecDocument, name: TagName, tag: SpecTag): WrittenValue {
  const value = tagValue(document, tag);
  if (value) return value;
  const origin = tag.included ?? "a macro, or spans several lines";
  throw document.error(`${name.spelled} comes from ${origin}`, tag.line);
}

/** The tags after which a package's first line of a tag goes, best first. */
const NEIGHBOURS: Record<string, string[]> = {
  epoch: ["name"],
  version: ["name"],
  release: ["version"],
  url: ["license"],
  source: ["url"],
  patch: ["source"],
  requires: ["buildrequires"],
};

/** Adds a line for a tag after its kin, outside conditionals, and aligned with its neighbour. */
export function insertTag(
  document: SpecDocument,
  name: TagName,
  value: string,
): Promise<SpecDocument> {
  const section = preambleOf(document, name.index);
  const written = tagLines(document, name.index);
  const open = written.filter(({ line }) => unconditionalLine(document, section, line) === line);
  // Sources stay in order of number, so a new one follows even the conditional ones.
  const kin = ["source", "patch"].includes(name.tag) ? written : open;
  const anchor = [name.tag, ...NEIGHBOURS[name.tag] ?? []]
    .map((wanted) => kin.findLast(({ tag }) => tag === wanted)).find(Boolean) ?? written.at(-1);
  const end = document.spec.tags.find(({ line }) => line === anchor?.line)?.lastLine;
  const after = unconditionalLine(document, section, end ?? anchor?.line ?? section.line);
  const line = alignedTag(
    name.spelled,
    value,
    anchor && { ...anchor, head: anchor.head.trimStart() },
  );
  return reopen(document, document.text.insertLines(after + 1, [line]));
}

/** The ways to change only the words that differ, as `0` in `1.0^%{date}git%{shortcommit}`. */
function wordSplices(pieces: ValuePiece[], old: string, wanted: string): Splice[][] {
  const [from, to] = [old, wanted].map((it) => it.split(/([^a-z\d])/i));
  while (from.length > 1 && to.length > 1 && from[0] === to[0]) from.shift(), to.shift();
  while (from.length > 1 && to.length > 1 && from.at(-1) === to.at(-1)) from.pop(), to.pop();
  const words = from.join("").replace(/\W/g, "\\$&");
  const pattern = new RegExp(`(?<![a-z\\d])${words}(?![a-z\\d])`, "gi");
  return pieces.filter(({ literal }) => literal).flatMap(({ text, start }) =>
    [...text.matchAll(pattern)].map(({ 0: { length }, index }) => [
      { start: start + index, end: start + index + length, text: to.join("") },
    ])
  );
}

/** The ways to write a value, best first: in the macros behind it, and last in their place. */
function* ways(
  document: SpecDocument,
  name: TagName,
  value: WrittenValue,
  wanted: string,
): Generator<Splice[]> {
  const pieces = traceValue(document, value);
  const numeric = ["version", "release", "epoch"].includes(name.tag);
  if (!wanted.includes("%") && (numeric || pieces.length === 1 && pieces[0].literal)) {
    const literals = literalsOf(document, value);
    const old = name.tags(document)[0].value;
    for (
      const splices of [
        ...valueSplices(document, value, wanted),
        ...wordSplices(pieces, old, wanted),
      ]
    ) {
      const steps = literals
        .filter(({ start, end }) => splices.some((it) => it.start <= end && start <= it.end))
        .map(({ via }) => via);
      // %{name} and its kin belong to other tags.
      if (steps.flat().some(({ line }) => readTagLine(document.text.lines[line - 1]))) continue;
      for (const { macro, line } of steps.flatMap((via) => via.slice(-1))) {
        const others = skippedBodies(document, macro!).map((it) => it.line);
        if (others.length > 0) throw ambiguous(document, `%${macro}`, [line, ...others]);
      }
      yield splices;
    }
    const shared = name.tag === "version" && macroSharedWithSources(document, value);
    if (shared) {
      throw document.error(
        `Cannot make Version ${wanted} from its macros, and a Source would keep the old ` +
          `%${shared}. Use --set-macro`,
        value.line,
      );
    }
  }
  yield [replaceSpan(document, value, wanted)];
}

/** Gives a tag its one value, adding the tag if need be. */
export async function setTag(
  document: SpecDocument,
  name: TagName,
  wanted: string,
): Promise<SpecDocument> {
  const tags = name.tags(document);
  const lines = new Set([...tags, ...name.lines(document)].map(({ line }) => line));
  const several = (): RpmkitError => ambiguous(document, name.spelled, [...lines]);
  if (tags.length > 1 || tags.length === 0 && lines.size > 0) throw several();
  const dist = name.tag === "release" ? await expandIn(document, "%{?dist}") : "";
  const holds = (edited: SpecDocument): boolean => {
    const [tag, second] = name.tags(edited);
    if (!tag || second) return false;
    return wanted.includes("%") ? tag.raw === wanted : [wanted, wanted + dist].includes(tag.value);
  };
  if (holds(document)) return document;
  if (tags.length === 0) {
    const edited = await insertTag(document, name, wanted);
    if (holds(edited)) return edited;
    throw document.error(`Found no place for ${name.spelled}. Add it by hand`);
  }
  const nameOf = (it: SpecDocument): string => maskUnknown(it.tag("name")?.value ?? "");
  const shapeOf = (it: SpecDocument): string => it.spec.tags.map(({ line }) => line).join();
  let failure = document.error(`No edit makes ${name.spelled} ${wanted}`, tags[0].line);
  for (const splices of ways(document, name, writtenValue(document, name, tags[0]), wanted)) {
    // A tag in several branches has one place only in a macro that is defined once.
    const inTag = splices.some(({ start }) => lines.has(document.text.lineAt(start)));
    if (lines.size > 1 && inTag) throw several();
    let edited: SpecDocument;
    try {
      edited = await document.edit(splices);
    } catch (error) {
      if (!(error instanceof RpmkitError)) throw error;
      failure = error;
      continue;
    }
    if (!holds(edited)) continue;
    if (name.tag !== "name" && nameOf(edited) !== nameOf(document)) {
      throw document.error(`Setting ${name.spelled} would also change Name. Use --set-macro`);
    }
    const flipped = document.spec.active.findIndex((state, i) => state !== edited.spec.active[i]);
    if (flipped < 0 || shapeOf(edited) === shapeOf(document)) return edited;
    throw document.error(
      `Setting ${name.spelled} would also switch other tags on or off. Edit it by hand`,
      flipped + 1,
    );
  }
  throw failure;
}

/** Removes a tag's lines, in every branch. */
export async function unsetTag(document: SpecDocument, name: TagName): Promise<SpecDocument> {
  for (const tag of name.tags(document)) writtenValue(document, name, tag);
  const lines = name.lines(document).map(({ line }) => line);
  const edited = await reopen(document, withoutLines(document.text, lines));
  checkRestUnchanged(document, edited, ({ tag }) => tag === name.tag);
  if (name.tags(edited).length === 0) return edited;
  throw document.error(`Another line would become ${name.spelled}. Remove it by hand`, lines[0]);
}
