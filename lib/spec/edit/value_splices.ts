import type { Splice } from "../text/mod.ts";
import type { SpecDocument } from "./spec_document.ts";
import { type Span, traceValue, type ValuePiece, type WrittenValue } from "./trace_value.ts";

/** Replaces a span. Blanks that would trail the new text on its line go with the old. */
export function replaceSpan({ text }: SpecDocument, span: Span, replacement: string): Splice {
  const blanks = /[ \t]*(?=\n|$)/y;
  blanks.lastIndex = span.end;
  const end = span.end + (blanks.exec(text.text)?.[0].length ?? 0);
  return { start: span.start, end, text: replacement };
}

/** The splices without those that touch an earlier one, as two tags that share a macro give. */
export function distinctSplices(splices: Splice[]): Splice[] {
  const kept: Splice[] = [];
  for (const splice of splices) {
    if (!kept.some(({ start, end }) => splice.start <= end && start <= splice.end)) {
      kept.push(splice);
    }
  }
  return kept;
}

/** More pieces than this are not matched, as the ways to share a text out grow too fast. */
const MAX_PIECES = 12;
/** A date or a commit, whose place no part of an ordinary version may take. */
const SNAPSHOT = /^[0-9a-f]{7,}$/;

/**
 * Shares `wanted` out among the literals, keeping the punctuation between them. With `sameShape`
 * each keeps its number of dots, so `%{series}.4` with `1.2` takes `1.3.0` as `1.3` and `0`.
 */
function shareOut(pieces: ValuePiece[], wanted: string, sameShape: boolean): Splice[] | undefined {
  if (pieces.length > MAX_PIECES) return undefined;
  const slots: (Span & { old: string })[] = [];
  const pattern = pieces.map(({ literal, text, start }) => {
    if (!literal) return ".*?";
    const [, before, core, after] = /^([.~^+_-]*)(.*?)([.~^+_-]*)$/s.exec(text)!;
    const fixed = (marks: string): string => marks.replace(/[.^+]/g, "\\$&");
    if (core === "") return fixed(text);
    slots.push({
      start: start + before.length,
      end: start + text.length - after.length,
      old: core,
    });
    const shape = sameShape ? core.split(".").map(() => "[^.]+").join("\\.") : ".+?";
    return `${fixed(before)}(${shape})${fixed(after)}`;
  });
  // No number is split between two pieces.
  const match = new RegExp(`^${pattern.join("(?!(?<=\\d)\\d)")}$`).exec(wanted);
  if (!match) return undefined;
  const splices = slots.map(({ start, end }, i) => ({ start, end, text: match[i + 1] }));
  const changed = splices.filter(({ text }, i) => text !== slots[i].old);
  const misfit = slots.some(({ old }, i) => SNAPSHOT.test(old) && !SNAPSHOT.test(match[i + 1]));
  // Once the shape differs, several changes leave it open which part belongs where.
  if (slots.length > 1 && (misfit || !sameShape && changed.length > 1)) return undefined;
  return distinctSplices(changed);
}

/**
 * The ways to give a value the text `wanted` by changing the literals behind it and keeping its
 * macros, best first. Each is a guess until the edited spec has been evaluated.
 */
export function* valueSplices(
  document: SpecDocument,
  value: WrittenValue,
  wanted: string,
): Generator<Splice[]> {
  const pieces = traceValue(document, value);
  if (pieces.length === 1 && pieces[0].literal) {
    yield [replaceSpan(document, pieces[0], wanted)];
    return;
  }
  // A call most often respells upstream's version, as in `%(echo %{tag} | tr - .)`.
  const opened = pieces.flatMap((piece) => piece.inputs.length > 0 ? piece.inputs : [piece]);
  const seen = new Set<string>();
  for (const sameShape of [true, false]) {
    for (const candidate of [opened, pieces]) {
      for (const spelling of respellings(wanted, candidate === opened ? pieces : [])) {
        const splices = shareOut(candidate, spelling, sameShape);
        if (!splices || seen.has(JSON.stringify(splices))) continue;
        seen.add(JSON.stringify(splices));
        yield splices;
      }
    }
  }
}

/** `wanted` as the inputs of the calls would spell it, going by the separators they hold now. */
function respellings(wanted: string, pieces: ValuePiece[]): string[] {
  const now = pieces.flatMap(({ inputs }) => inputs).map(({ text }) => text).join("");
  const marks = ["-", "_"].filter((mark) => now.includes(mark));
  const respelled = marks.flatMap((mark) => [
    now.includes(".") ? wanted.replaceAll("~", mark) : wanted.replaceAll(".", mark),
    wanted.replace(/\.(?=[^.]*$)/, mark),
  ]);
  return [...respelled, wanted];
}
