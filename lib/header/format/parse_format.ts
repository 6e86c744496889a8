import { UsageError } from "../../base/mod.ts";
import { findTag } from "../tag.ts";
import { FORMATTERS } from "./formatters.ts";

/** How deep iterators and expressions may nest. */
export const MAX_FORMAT_DEPTH = 256;

/** The widest field. */
export const MAX_FORMAT_WIDTH = 1_000_000;

/** `%WIDTH{TAG:FORMAT}`. */
export interface Placeholder {
  kind: "placeholder";
  /** A tag number, or `*` for every stored tag. */
  tag: number | "*";
  /** A key of `FORMATTERS`. */
  format: string;
  /** Negative to justify left. */
  width: number;
  /** It takes the first element in every turn of an iterator. */
  locked: boolean;
}

/** One piece of a query format. */
export type FormatNode =
  | { kind: "text"; text: string }
  | Placeholder
  | { kind: "iterator"; body: FormatNode[] }
  | { kind: "choice"; tag: number; present: FormatNode[]; absent: FormatNode[] };

const ESCAPES: Record<string, string> = {
  a: "\x07",
  b: "\b",
  f: "\f",
  n: "\n",
  r: "\r",
  t: "\t",
  v: "\v",
};

class FormatReader {
  #at = 0;
  #depth = 0;

  constructor(readonly text: string) {}

  /** Reads up to and including `closer`, or to the end. */
  nodes(closer?: "]" | "}"): FormatNode[] {
    if (this.#depth++ > MAX_FORMAT_DEPTH) this.#fail(`it nests more than ${MAX_FORMAT_DEPTH} deep`);
    const nodes: FormatNode[] = [];
    for (let char; (char = this.text[this.#at++]) !== closer;) {
      if (char === undefined) this.#fail(`"${closer}" is missing`);
      if (char === "]" || char === "}") {
        this.#fail(`unexpected "${char}". Write \\${char} for the character`);
      }
      if (char === "[") nodes.push({ kind: "iterator", body: this.nodes("]") });
      else if (char === "%" && !this.#take("%")) {
        nodes.push(this.#take("|") ? this.#choice() : this.#placeholder());
      } else {
        const text = char === "\\" ? this.#escape() : char;
        const last = nodes.at(-1);
        if (last?.kind === "text") last.text += text;
        else nodes.push({ kind: "text", text });
      }
    }
    this.#depth--;
    return nodes;
  }

  #escape(): string {
    const char = this.text[this.#at++] ?? this.#fail("a character must follow \\");
    return ESCAPES[char] ?? char;
  }

  #placeholder(): Placeholder {
    const digits = this.#until("{", '"{" is missing after %. Write %% for a percent sign');
    if (!/^-?\d*$/.test(digits)) this.#fail(`"${digits}" is not a field width`);
    const width = Number(digits) || 0;
    if (Math.abs(width) > MAX_FORMAT_WIDTH) this.#fail(`a width is at most ${MAX_FORMAT_WIDTH}`);
    const counted = this.#take("#");
    const locked = counted || this.#take("=");
    const [name, ...rest] = this.#until("}", '"}" is missing after %{').split(":");
    const format = rest.length > 0 ? rest.join(":") : counted ? "arraysize" : "string";
    if (!Object.hasOwn(FORMATTERS, format)) {
      this.#fail(`unknown format ":${format}". Use one of ${Object.keys(FORMATTERS).join(", ")}`);
    }
    return {
      kind: "placeholder",
      tag: name === "*" ? name : this.#tag(name),
      format,
      width,
      locked,
    };
  }

  #choice(): FormatNode {
    const tag = this.#tag(this.#until("?", '"?" is missing after %|'));
    const present = this.#branch();
    const absent = this.#take(":") ? this.#branch() : [];
    if (!this.#take("|")) this.#fail('"|" is missing at the end of %|TAG?{…}:{…}|');
    return { kind: "choice", tag, present, absent };
  }

  #branch(): FormatNode[] {
    if (!this.#take("{")) this.#fail('"{" is missing in %|TAG?{…}:{…}|');
    return this.nodes("}");
  }

  #tag(name: string): number {
    return findTag(name)?.number ?? this.#fail(`unknown tag "${name}". qf --querytags lists them`);
  }

  #take(char: string): boolean {
    if (this.text[this.#at] !== char) return false;
    this.#at++;
    return true;
  }

  #until(char: string, complaint: string): string {
    const end = this.text.indexOf(char, this.#at);
    if (end < 0) this.#fail(complaint);
    const text = this.text.slice(this.#at, end);
    this.#at = end + 1;
    return text;
  }

  #fail(reason: string): never {
    const column = Math.min(this.#at, this.text.length);
    throw new UsageError(`Incorrect query format at character ${column}: ${reason}`);
  }
}

/** Parses a query format, and checks its tags and formats. */
export function parseFormat(text: string): FormatNode[] {
  return new FormatReader(text).nodes();
}
