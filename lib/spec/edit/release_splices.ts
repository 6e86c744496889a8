import { LineState } from "../evaluate/mod.ts";
import type { Splice } from "../text/mod.ts";
import type { SpecDocument } from "./spec_document.ts";
import {
  literalsOf,
  skippedBodies,
  tagValue,
  tagValueAt,
  traceValue,
  type ValuePiece,
  type WrittenValue,
} from "./trace_value.ts";
import { replaceSpan } from "./value_splices.ts";

/** One way to raise a Release. */
export interface ReleaseEdit extends Splice {
  /** The macro whose body is edited, unless it is the tag itself. */
  macro?: string;
  /** No counter was found, so this appends one. */
  lastResort?: boolean;
}

/** Macros that by convention hold the packager's counter, wherever in Release they stand. */
const COUNTER_MACRO = /^(baserelease|release)$/;
/** Macros that describe upstream's code. Raising a number in one would misname that code. */
const UPSTREAM_MACRO = /date|commit|hash|snap|git|svn|^(pre|rc|alpha|beta)|(rev|ver|version)$/i;
/** Macros whose names say that they hold a release of the package. */
export const RELEASE_MACRO = /(?<!pre_?|upstream_?)rel/i;

/** `%autorelease` in any spelling. */
export const AUTORELEASE = /(?<!%)%\{?[!?]*autorelease\b/;

/** Whether a value calls `%autorelease`, itself or through the spec's macros. */
export function usesAutorelease(document: SpecDocument, value: WrittenValue): boolean {
  return [value, ...traceValue(document, value).flatMap(({ via }) => via)]
    .some(({ start, end }) => AUTORELEASE.test(document.text.text.slice(start, end)));
}

function increment(digits: string): string {
  return String(BigInt(digits) + 1n).padStart(digits.length, "0");
}

/** The numbers of a release that could be its counter, raised by one, best first. */
export function counterEdits(pieces: ValuePiece[]): ReleaseEdit[] {
  const conventional: ReleaseEdit[] = [];
  const others: ReleaseEdit[] = [];
  const texts = pieces.map(({ literal, text }) => literal ? text : "%");
  const whole = texts.join("");
  let offset = 0;
  pieces.forEach(({ start, via }, i) => {
    for (const { 0: digits, index } of texts[i].matchAll(/\d+/g)) {
      const before = whole.slice(0, offset + index);
      const after = whole.slice(offset + index + digits.length);
      // The 0 of `0.3.rc1` marks a pre-release, and the 2 of `2jpp.3` is JPackage's own release.
      if (before === "" && (digits === "0" && after.startsWith(".") || /^jpp\./.test(after))) {
        continue;
      }
      const macro = via.at(-1)?.macro;
      const at = start + index;
      const edit = { start: at, end: at + digits.length, text: increment(digits), macro };
      const leads = before === "" || before === "0.";
      const named = COUNTER_MACRO.test(macro ?? "") && (leads || index === 0) ||
        RELEASE_MACRO.test(macro ?? "") && /^(0\.)+$/.test(before);
      if (named) conventional.push(edit);
      else if (macro && UPSTREAM_MACRO.test(macro) && !RELEASE_MACRO.test(macro)) continue;
      else if (leads && !macro) others.push(edit);
      else if (digits.length < 6 && (leads || before.endsWith(".") && /^([.%]|$)/.test(after))) {
        others.push(edit);
      }
    }
    offset += texts[i].length;
  });
  return [...conventional, ...others];
}

/** Raises the `.PREFIXn` that ends a value, or else appends `.PREFIX1`. */
function suffixEdit(document: SpecDocument, value: WrittenValue, prefix: string): ReleaseEdit {
  const written = document.text.text.slice(value.start, value.end);
  const digits = /\d*$/.exec(written)![0];
  const found = digits !== "" && written.endsWith(`.${prefix}${digits}`);
  const span = { start: value.end - (found ? digits.length : 0), end: value.end };
  const text = found ? increment(digits) : `.${prefix}1`;
  return { ...replaceSpan(document, span, text), macro: value.macro };
}

/**
 * The ways to raise one Release value, best first. With `suffix` the counter is the `.SUFFIXn` at
 * the end, and the empty suffix means the rightmost number.
 */
export function releaseEdits(
  document: SpecDocument,
  value: WrittenValue,
  suffix?: string,
): ReleaseEdit[] {
  const pieces = traceValue(document, value);
  if (suffix === undefined) {
    // A computed counter, as in `%[%{baserelease} + 10]`, rises with its input.
    const inputs = (pieces[0]?.inputs ?? []).flatMap((input) => counterEdits([input]))
      .filter(({ macro }) => RELEASE_MACRO.test(macro!));
    const appended = { ...suffixEdit(document, value, ""), lastResort: true };
    return [...inputs, ...counterEdits(pieces), appended];
  }
  const body = pieces.flatMap(({ via }) => via).find(({ macro }) => COUNTER_MACRO.test(macro!));
  return [...body ? [body] : [], value].map((target) => suffixEdit(document, target, suffix));
}

/** The Release values in branches of `%if` that were not taken, which have no record as tags. */
function skippedReleases(document: SpecDocument): WrittenValue[] {
  const { sections, active } = document.spec;
  const values: WrittenValue[] = [];
  for (const { name, line: first, lastLine } of sections) {
    const isPreamble = name === "preamble" || name === "package";
    let inPreamble = isPreamble;
    for (let line = first; line <= lastLine; line++) {
      if (active[line - 1] !== LineState.skipped) {
        inPreamble = isPreamble;
        continue;
      }
      const heading = /^%(package|description)\b/.exec(document.text.lines[line - 1]);
      if (heading) inPreamble = heading[1] === "package";
      const value = inPreamble && tagValueAt(document, "release", line);
      if (value) values.push(value);
    }
  }
  return values;
}

/**
 * What must rise along with the edit `chosen` of the main Release: the releases of subpackages,
 * and those that other conditions would select.
 */
export function companionEdits(
  document: SpecDocument,
  main: WrittenValue,
  chosen: ReleaseEdit,
  suffix?: string,
): ReleaseEdit[] {
  const tags = document.spec.tags.filter(({ tag }) => tag === "release");
  const values = [
    ...tags.flatMap((tag) => tagValue(document, tag) ?? []),
    ...skippedReleases(document),
    ...chosen.macro ? skippedBodies(document, chosen.macro) : [],
  ];
  return values.flatMap((value) => {
    if (value.start === main.start || usesAutorelease(document, value)) return [];
    const risesAlready = literalsOf(document, value).some(({ via }) =>
      via.some(({ start, end }) => start <= chosen.start && chosen.start <= end)
    );
    if (risesAlready) return [];
    const [edit] = releaseEdits(document, value, suffix);
    // What cannot be evaluated is not worth a guess.
    const skipped = document.spec.active[value.line - 1] === LineState.skipped;
    return skipped && edit.lastResort ? [] : [edit];
  });
}
