/** The arguments of a parametric macro: splitting, options and automatic macros. */
import { RpmkitError } from "../base/mod.ts";
import { createDefinition, type MacroDefinition } from "./definition.ts";
import { isBlank, isDigit, QUOTE } from "./scan.ts";
import { excerpt, findUnknown } from "./unknown.ts";

export { QUOTE };

/** Splits expanded text into arguments at spaces and tabs, except between quote marks. */
export function splitArguments(text: string): string[] {
  const words: string[] = [];
  let quoted = false;
  for (let start = 0, at = 0; at <= text.length; at++) {
    if (text[at] === QUOTE) quoted = !quoted;
    else if (at === text.length || (!quoted && isBlank(text.charCodeAt(at)))) {
      if (at > start) words.push(unquote(text.slice(start, at)));
      start = at + 1;
    }
  }
  return words;
}

/** The text without quote marks. */
export function unquote(text: string): string {
  return text.includes(QUOTE) ? text.replaceAll(QUOTE, "") : text;
}

/** Joins arguments such that {@link splitArguments} gives them back. */
export function joinArguments(words: readonly string[]): string {
  return words.map((word) => word === "" || /[ \t]/.test(word) ? QUOTE + word + QUOTE : word)
    .join(" ");
}

/** One running call of a parametric macro. */
export class CallFrame {
  readonly args: string[] = [];
  readonly options: Map<string, string> = new Map();
  /** The names of the macros that were defined during the call, and end with it. */
  readonly locals: string[] = [];

  /** Parses `words` as GNU getopt does: options may follow arguments, up to `--`. */
  constructor(
    readonly name: string,
    readonly letters: string,
    readonly words: readonly string[],
    readonly level: number,
  ) {
    let inOptions = letters !== "-";
    for (let i = 0; i < words.length; i++) {
      const word = words[i];
      if (inOptions && word === "--") inOptions = false;
      else if (inOptions && word.length > 1 && word[0] === "-") i = this.#readOptions(i);
      else {
        this.args.push(word);
        if (letters[0] === "+") inOptions = false;
      }
    }
  }

  /** Reads the cluster of options in one word, and returns the index of the last word used. */
  #readOptions(index: number): number {
    const { name, letters, words } = this;
    const word = words[index];
    for (let at = 1; at < word.length; at++) {
      const letter = word[at];
      const found = letter === ":" ? -1 : letters.indexOf(letter);
      if (found < 0) {
        throw new RpmkitError(
          `Unknown option ${letter} in %${name}(${letters}): "${excerpt(word)}"`,
        );
      }
      if (letters[found + 1] !== ":") {
        this.options.set(letter, "");
        continue;
      }
      const attached = at + 1 < word.length || letters[found + 2] === ":";
      const value = attached ? word.slice(at + 1) : words[++index];
      if (value === undefined) throw new RpmkitError(`Option -${letter} of %${name} needs a value`);
      this.options.set(letter, value);
      break;
    }
    return index;
  }

  /** The automatic macro of this name, such as `1`, `*` or `-f`. */
  automatic(name: string): MacroDefinition | undefined {
    const unknown = this.#unknownBefore(name);
    const body = unknown ?? this.#value(name);
    if (body === undefined) return undefined;
    const isCounted = unknown && name !== "#" && Number(name) > this.args.length;
    return createDefinition(name, body, {
      literal: true,
      level: this.level,
      unknown: isCounted ? unknown : undefined,
    });
  }

  /** Unknown text may be any number of words, so it hides the count and the later arguments. */
  #unknownBefore(name: string): string | undefined {
    const count = name === "#" ? Infinity : Number(name) - 1;
    for (let i = 0; i < count && i < this.args.length; i++) {
      const marker = findUnknown(this.args[i]);
      if (marker) return marker;
    }
  }

  #value(name: string): string | undefined {
    if (name === "0") return this.name;
    if (name === "#") return String(this.args.length);
    if (name === "*") return this.args.join(" ");
    if (name === "**") return joinArguments(this.words);
    if (isDigit(name.charCodeAt(0))) {
      return /^[1-9]\d*$/.test(name) ? this.args[Number(name) - 1] : undefined;
    }
    const value = name[0] === "-" ? this.options.get(name[1]) : undefined;
    if (value === undefined) return undefined;
    const hasValue = this.letters[this.letters.indexOf(name[1]) + 1] === ":";
    if (name.length === 2) return hasValue ? `${name} ${value}` : name;
    return hasValue && name.slice(2) === "*" ? value : undefined;
  }
}
