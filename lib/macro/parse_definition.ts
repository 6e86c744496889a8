import { RpmkitError } from "../base/mod.ts";
import {
  findClosing,
  findLogicalLineEnd,
  isBlank,
  isLetter,
  isLineEnd,
  skipBlanks,
  skipWord,
  UNDERSCORE,
} from "./scan.ts";
import { excerpt } from "./unknown.ts";

/** The parts of `NAME(OPTIONS) BODY`. */
export interface ParsedDefinition {
  name: string;
  options?: string;
  body: string;
  /** The body as written. */
  raw: string;
  /** Whether the body touches the name, which earns a warning. */
  cramped: boolean;
  /** The index after the definition and the line ends that follow it. */
  end: number;
}

/** Whether a macro of this name may be defined. */
export function isMacroName(name: string): boolean {
  const first = name.charCodeAt(0);
  return isLetter(first) || (first === UNDERSCORE && name.length > 1);
}

/** The error for a name that {@link isMacroName} refuses. */
export function illegalName(name: string): RpmkitError {
  return new RpmkitError(
    `Macro %${excerpt(name)} has an illegal name: begin it with a letter, or with _ and more`,
  );
}

function trimEnd(text: string): string {
  let end = text.length;
  while (end > 0 && (isBlank(text.charCodeAt(end - 1)) || isLineEnd(text.charCodeAt(end - 1)))) {
    end--;
  }
  return text.slice(0, end);
}

/** Reads a body that is either one `{group}`, or a logical line with backslash escapes. */
function readBody(
  text: string,
  start: number,
  name: string,
): { body: string; raw: string; next: number } {
  const grouped = text[start] === "{";
  const end = grouped ? findClosing(text, start) : findLogicalLineEnd(text, start);
  if (end < 0) throw new RpmkitError(`Macro %${name} has an unterminated body: close its brackets`);
  const written = text.slice(grouped ? start + 1 : start, end);
  if (grouped) return { body: written, raw: written, next: end + 1 };
  const raw = trimEnd(written);
  const body = raw.includes("\\") ? trimEnd(written.replace(/\\([^])/g, "$1")) : raw;
  return { body, raw, next: end };
}

/**
 * Reads the definition at `start`, as it follows `%define` or stands in a macro file. With `whole`
 * the body runs to the end of the text, as in `%{define …}`, and not to the end of the line.
 */
export function parseDefinition(text: string, start = 0, { whole = false } = {}): ParsedDefinition {
  start = skipBlanks(text, start);
  let at = skipWord(text, start);
  const name = text.slice(start, at);
  if (!isMacroName(name)) throw illegalName(name || text.slice(start, start + 80).split(/\s/)[0]);

  let options: string | undefined;
  if (text[at] === "(") {
    const closing = text.indexOf(")", at);
    if (closing < 0) throw new RpmkitError(`Macro %${name} has unterminated options: add the )`);
    options = text.slice(at + 1, closing);
    at = closing + 1;
  }

  const bodyStart = skipBlanks(text, at);
  const rest = whole ? text.slice(bodyStart) : "";
  const { body, raw, next } = whole
    ? { body: rest, raw: rest, next: text.length }
    : readBody(text, bodyStart, name);
  if (body === "") {
    throw new RpmkitError(`Macro %${name} has an empty body: use %{nil} for nothing`);
  }

  let end = next;
  while (end < text.length && isLineEnd(text.charCodeAt(end))) end++;
  return { name, options, body, raw, cramped: bodyStart === at && text[at] !== "\\", end };
}
