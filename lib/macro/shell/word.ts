import { arithmetic } from "./arithmetic.ts";
import { giveUp, MAX_TEXT } from "./certainty.ts";
import { Pattern } from "./pattern.ts";
import { Scanner } from "./scanner.ts";
import type { Action, State } from "./state.ts";

/** Part of an expanded word. Only an unquoted expansion is split into fields. */
interface Piece {
  text: string;
  kind: "quoted" | "bare" | "expansion";
}
type Value = (state: State) => string;
type ParseList = (source: Scanner) => Action;
export type Word = (state: State) => Piece[];

/** A word's text, with no splitting. */
export function wordText(word: Word, state: State): string {
  return word(state).map((piece) => piece.text).join("");
}

/** A word as a glob, in which quoted characters stand for themselves. */
export function wordGlob(word: Word, state: State): Pattern {
  const parts = word(state).map((p) =>
    p.kind === "quoted" ? p.text.replace(/[^]/g, "\\$&") : p.text
  );
  return new Pattern(parts.join(""), "glob", state.budget);
}

/** The fields of some words. Gives up on what would be expanded as file names or braces. */
export function fields(words: Word[], state: State): string[] {
  const out: string[] = [];
  for (const word of words) {
    const pieces = word(state);
    const bare = pieces.map((p) => p.kind === "bare" ? p.text : "_").join("");
    const braced = bare.slice(bare.indexOf("{") >>> 0, bare.lastIndexOf("}") + 1);
    if (/,|\.\./.test(braced)) giveUp();
    let [open, bracket] = [false, false];
    for (const { text, kind } of pieces) {
      state.budget.spend(1 + text.length);
      if (kind !== "quoted") {
        bracket ||= text.includes("[");
        if (/[*?]/.test(text) || bracket && text.includes("]")) giveUp();
      }
      (kind === "expansion" ? text.split(/[ \t\n]+/) : [text]).forEach((part, index) => {
        if (index) open = false;
        if (open) out[out.length - 1] += part;
        else if (part || kind === "quoted") open = out.push(part) > 0;
      });
    }
  }
  return out;
}

/** Parses a word up to an unquoted `end`. */
export function parseWord(source: Scanner, list: ParseList, end = /[ \t\n;&|<>()]|$/y): Word {
  const parts: [Piece["kind"], string | Value][] = [];
  let quoted = false;
  while (quoted || !source.peek(end)) {
    let m;
    if (source.take(/"/y)) {
      quoted = !quoted;
      parts.push(["quoted", ""]);
    } else if (source.take(/\\\n/y)) continue;
    else if ((m = source.take(quoted ? /\\([$`"\\])/y : /\\([^])|'([^']*)'/y))) {
      parts.push(["quoted", m[1] ?? m[2]]);
    } else if (source.peek(quoted ? /`|\$(?![ /|,."])/y : /`|\$(?![ /|,.])/y)) {
      parts.push([quoted ? "quoted" : "expansion", parseExpansion(source, list, quoted)]);
    } else {
      const char = source.need(quoted ? /[^]/y : /[^'\\]/y)[0];
      const before = parts.at(-1);
      const tilde = !quoted && char === "~";
      if (tilde && (!before || before[0] === "bare" && /[=:]/.test(before[1] as string))) giveUp();
      parts.push([quoted ? "quoted" : "bare", char]);
    }
  }
  return (state) => {
    let size = 0;
    state.budget.spend(parts.length);
    return parts.map(([kind, value]) => {
      const text = typeof value === "string" ? value : value(state);
      state.budget.spend((size += text.length) > MAX_TEXT ? Infinity : text.length);
      return { kind, text };
    });
  };
}

function substitution(action: Action): Value {
  return (state) => {
    const child = state.fork();
    action(child);
    state.status = child.status;
    let end = child.out.length;
    while (child.out[end - 1] === "\n") end--;
    return child.out.slice(0, end);
  };
}

function parseNumber(text: string, list: ParseList): (state: State) => bigint {
  if (/["'\\]/.test(text)) giveUp();
  const word = parseWord(new Scanner(text), list, /$/y);
  return (state) => arithmetic(wordText(word, state), (name) => state.values(name)[0] ?? "");
}

function parseExpansion(source: Scanner, list: ParseList, quoted: boolean): Value {
  let m;
  if ((m = source.take(/`((?:[^`\\]|\\[^"])*)`/y))) {
    const inner = new Scanner(m[1].replace(/\\([$`\\])/g, "$1"));
    const action = list(inner);
    return inner.done ? substitution(action) : giveUp();
  }
  if (source.take(/\$\(\(/y)) {
    const start = source.at;
    for (let depth = 0; depth || !source.peek(/\)/y);) {
      const char = source.need(/[^]/y)[0];
      depth += char === "(" ? 1 : char === ")" ? -1 : 0;
    }
    const number = parseNumber(source.text.slice(start, source.at), list);
    source.need(/\)\)/y);
    return (state) => String(number(state));
  }
  if (source.take(/\$\((?!\s*\))/y)) {
    const action = list(source);
    source.need(/\)/y);
    return substitution(action);
  }
  if ((m = source.take(/\$\{#([A-Za-z_]\w*)(\[[@*]\])?\}/y))) {
    const [, name, all] = m;
    return (state) => String((all ? state.values(name) : state.values(name)[0] ?? "").length);
  }
  const [, brace, name] = source.need(/\$(\{?)([A-Za-z_]\w*|\?)/y);
  const index = Number(brace && source.take(/\[(0|[1-9]\d*)\]/y)?.[1] || 0);
  const value: Value = (state) => state.values(name)[index] ?? giveUp();
  if (!brace) return value;
  const operator = parseOperator(source, list, quoted);
  source.need(/\}/y);
  return (state) => operator(value(state), state);
}

/** Parses what follows the name in `${name…}`. */
function parseOperator(
  source: Scanner,
  list: ParseList,
  quoted: boolean,
): (text: string, state: State) => string {
  const operator = source.need(/##?|%%?|\/[/#%]?|\^\^?|,,?|:?[-+]|:(?![=?])|(?=\})/y)[0];
  if (!operator) return (text) => text;
  if (operator === ":") {
    const [, from, count] = source.need(/([^:{}]+)(?::([^:{}]+))?/y);
    const [offset, length] = [parseNumber(from, list), count && parseNumber(count, list)];
    return (text, state) => {
      let start = Number(offset(state));
      const size = length ? Number(length(state)) : Infinity;
      if (start < 0) start += text.length;
      if (start < 0 || start > text.length) return "";
      const end = size < 0 ? text.length + size : start + size;
      return end < start ? giveUp() : text.slice(start, end);
    };
  }
  if (/[,^]/.test(operator)) {
    return (text) =>
      text.replace(
        operator[1] ? /[^]+/ : /[^]/,
        (s) => operator[0] === "^" ? s.toUpperCase() : s.toLowerCase(),
      );
  }
  if (/[-+]/.test(operator)) {
    const other = source.need(/[\w./,+ -]*/y)[0];
    return (text) => {
      const set = text !== "" || operator[0] !== ":";
      return operator.endsWith("-") ? (set ? text : other) : set ? other : "";
    };
  }
  if (operator[0] !== "/") {
    const word = parseWord(source, list, /\}/y);
    return (text, state) => {
      const glob = wordGlob(word, state);
      const cuts = operator[0] === "#" ? [...glob.ends(text, 0).keys()] : suffixes(glob, text);
      if (!cuts.length) return text;
      const cut = operator === "#" || operator === "%%" ? Math.min(...cuts) : Math.max(...cuts);
      return operator[0] === "#" ? text.slice(cut) : text.slice(0, cut);
    };
  }
  if (source.peek(/[/}]/y) && !/[#%]/.test(operator)) giveUp();
  // A lone tilde is the home folder, even here.
  const word: Word = operator === "//" && !quoted && source.take(/~(?=[/}])/y)
    ? (state) => [{ kind: "quoted", text: state.values("HOME")[0] }]
    : parseWord(source, list, /[/}]/y);
  source.take(/\//y);
  if (quoted && source.peek(/[^}]*'/y)) giveUp();
  const replacement = parseWord(source, list, /\}/y);
  return (text, state) => {
    const [glob, by] = [wordGlob(word, state), wordText(replacement, state)];
    // Versions of bash disagree on "&" and "\" in the replacement.
    if (/[&\\]/.test(by) || !text) giveUp();
    if (operator === "/#") {
      const ends = [...glob.ends(text, 0).keys()];
      return ends.length ? by + text.slice(Math.max(...ends)) : text;
    }
    if (operator === "/%") {
      const [start] = suffixes(glob, text);
      return start === undefined ? text : text.slice(0, start) + by;
    }
    if (/^([#%]|$)/.test(wordText(word, state))) giveUp();
    return glob.replace(text, () => by, 1, operator === "//" ? Infinity : 1);
  };
}

function suffixes(glob: Pattern, text: string): number[] {
  return [...Array(text.length + 1).keys()].filter((at) => glob.ends(text, at).has(text.length));
}
