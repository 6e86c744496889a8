import { LineState, type SpecTag } from "../evaluate/mod.ts";
import type { SpecDocument } from "./spec_document.ts";

/** How many macros deep, and through how many calls in all, a value is followed. */
const MAX_TRACE_DEPTH = 32;
const MAX_TRACE_CALLS = 2000;

/** A range of the spec's text. */
export interface Span {
  start: number;
  end: number;
}

/** A whole value as written: a tag's, or the body of a `%global` or `%define`. */
export interface WrittenValue extends Span {
  line: number;
  /** The macro whose body this is. */
  macro?: string;
}

/** A stretch of a value, in the order of its expansion. */
export interface ValuePiece extends Span {
  /** What is written there. */
  text: string;
  /** Plain text, which reaches the value as it is. Otherwise a call that cannot be followed. */
  literal: boolean;
  /** The definitions that lead here, outermost first. */
  via: WrittenValue[];
  /** For a call, the literals of the macros that it names, as `v` in `%(echo %{v} | tr - .)`. */
  inputs: ValuePiece[];
}

/** The offset past the bracket that closes the one at `open`, or `limit`. */
function pastClosing(text: string, open: number, limit: number): number {
  const closer = "})]"["{([".indexOf(text[open])];
  for (let at = open, depth = 0; at < limit; at++) {
    if (text[at] === "\\") at++;
    else if (text[at] === text[open]) depth++;
    else if (text[at] === closer && --depth === 0) return at + 1;
  }
  return limit;
}

/** Where the value of the tag `name` stands on a line, if the line spells that tag out. */
export function tagValueAt(
  { text }: SpecDocument,
  name: string,
  line: number,
): WrittenValue | undefined {
  const written = text.lines[line - 1] ?? "";
  const head = /^\s*([a-z]+)\d*\s*(?:\([^)]*\)\s*)?:\s*/i.exec(written);
  if (head?.[1].toLowerCase() !== name || head[0].length === written.length) return undefined;
  const offset = text.offsetOf(line);
  return { line, start: offset + head[0].length, end: offset + written.trimEnd().length };
}

/** Where a tag's value is written, unless a macro or an included file brings the tag. */
export function tagValue(document: SpecDocument, tag: SpecTag): WrittenValue | undefined {
  if (tag.included || tag.lastLine > tag.line) return undefined;
  return tagValueAt(document, tag.tag, tag.line);
}

/** Where the one-line body of the macro `name` stands on a line that defines it. */
export function macroBodyAt(
  { text }: SpecDocument,
  name: string,
  line: number,
): WrittenValue | undefined {
  const written = text.lines[line - 1] ?? "";
  if (written.endsWith("\\") || /^\s*(#|%dnl\b)/.test(written)) return undefined;
  const head = [...written.matchAll(/%(?:global|define)\s+(\w+)\s+/g)].find((m) => m[1] === name);
  if (!head) return undefined;
  const start = head.index + head[0].length;
  // In `%{!?name:%global name 1}` the body ends with the braces around it.
  let end = start;
  while (end < written.length && written[end] !== "}") {
    end = written[end] === "{" ? pastClosing(written, end, written.length) : end + 1;
  }
  const offset = text.offsetOf(line);
  end = start + written.slice(start, end).trimEnd().length;
  return { line, macro: name, start: offset + start, end: offset + end };
}

/** The bodies that the same macro has in the branches of `%if` that were not taken. */
export function skippedBodies(document: SpecDocument, name: string): WrittenValue[] {
  return document.text.lines.flatMap((_, i) =>
    document.spec.active[i] === LineState.skipped && macroBodyAt(document, name, i + 1) || []
  );
}

/**
 * Follows a value through the spec's own macros to the literals that make it up, by the
 * evaluation's record of where each macro was defined. Nothing is expanded or run. The answer
 * says where an edit belongs; only evaluating the edited text proves it right.
 */
export function traceValue(document: SpecDocument, value: WrittenValue): ValuePiece[] {
  const { text, name: file } = document.text;
  let calls = 0;

  /** The line that defines a macro as `line` sees it: 0 outside the spec, -1 nowhere. */
  function definedAt(name: string, line: number): number {
    const lines = document.spec.macros.definitions(name)
      .map(({ origin }) => origin?.file === file ? origin.line ?? 0 : 0);
    return lines.reduce((best, at) => at < line && at > best ? at : best, -1);
  }

  function follow(name: string, line: number, via: WrittenValue[]): ValuePiece[] | undefined {
    const at = definedAt(name, line);
    if (at <= 0 || via.length >= MAX_TRACE_DEPTH || ++calls > MAX_TRACE_CALLS) return undefined;
    // A tag such as Version defines the macro of its name.
    const body = macroBodyAt(document, name, at) ?? tagValueAt(document, name.toLowerCase(), at);
    if (!body) return undefined;
    const lazy = /%define\s/.test(document.text.lines[at - 1]);
    return walk(body, lazy ? line : at, [...via, { ...body, macro: name }]);
  }

  function call(span: Span, line: number, via: WrittenValue[]): ValuePiece[] {
    const written = text.slice(span.start, span.end);
    const [head, flags, name, colon] = /^%\{?([!?]*)(\w+)(?:(:)|\}?$)/.exec(written) ?? [];
    if (name === "nil") return [];
    if (head && flags.includes("?")) {
      const negated = flags.split("!").length % 2 === 0;
      if (definedAt(name, line) >= 0 === negated || (negated && !colon)) return [];
      if (colon) return walk({ start: span.start + head.length, end: span.end - 1 }, line, via);
    }
    const followed = head && !colon ? follow(name, line, via) : undefined;
    if (followed) return followed;
    const inputs = [...written.slice(1).matchAll(/(?:%\{?\??|\bmacros\.)(\w+)/g)]
      .flatMap(([, input]) => follow(input, line, via) ?? [])
      .flatMap((piece) => piece.literal ? [piece] : piece.inputs);
    return [{ ...span, text: written, literal: false, via, inputs }];
  }

  function walk({ start, end }: Span, line: number, via: WrittenValue[]): ValuePiece[] {
    const pieces: ValuePiece[] = [];
    for (let at = start, next; at < end; at = next) {
      const [token] = /^(?:[^%]+|%%|%[!?]*\w*)/.exec(text.slice(at, end))!;
      next = token === "%" && /[{([]/.test(text[at + 1] ?? "")
        ? pastClosing(text, at + 1, end)
        : at + token.length;
      const span = { start: at, end: next };
      if (token.startsWith("%")) pieces.push(...call(span, line, via));
      else pieces.push({ ...span, text: token, literal: true, via, inputs: [] });
    }
    return pieces;
  }

  return walk(value, value.line, value.macro ? [value] : []);
}

/** Every literal that a value depends on, those that reach it through a computation included. */
export function literalsOf(document: SpecDocument, value: WrittenValue): ValuePiece[] {
  return traceValue(document, value).flatMap((piece) => piece.literal ? [piece] : piece.inputs);
}

/** The macro of Version, if any, that a Source uses other than through `%{version}`. */
export function macroSharedWithSources(
  document: SpecDocument,
  version: WrittenValue,
): string | undefined {
  const own = new Set(literalsOf(document, version).map(({ start }) => start));
  return document.spec.tags
    .flatMap((tag) => tag.tag === "source" && tagValue(document, tag) || [])
    .flatMap((value) => literalsOf(document, value))
    .find(({ start, via }) => own.has(start) && !via.some(({ line }) => line === version.line))
    ?.via.at(-1)?.macro;
}
