import { RpmkitError } from "../../base/mod.ts";
import { hasUnknown, type MacroContext } from "../../macro/mod.ts";
import { Conditionals, parseDirective } from "./conditionals.ts";
import { LineState, type SpecLine } from "./evaluated_spec.ts";

/** How deep `%include` may nest. */
export const MAX_INCLUDE_DEPTH = 32;
/** How many files one spec may include in all. */
export const MAX_INCLUDES = 1024;

const INCLUDE = /^[ \t]*%include[ \t]+(.*)/;
const MAYBE_DIRECTIVE = /^[ \t]*%[ie]/;

/** Takes the lines that a {@link LineReader} finds. */
export interface LineSink {
  /** A line that counts; `cut` if a macro such as `%dnl` took its end. True stops the reading. */
  line(line: SpecLine, cut?: boolean): boolean;
  /** A conditional directive, or a line that one rules out. */
  skipped(): void;
  /** Text that cannot be computed, and could hold anything. */
  opaque(line: SpecLine, marker: string): void;
}

/** The last line of the text that starts at `first`: open brackets and backslashes continue it. */
function endOfLogicalLine(lines: readonly string[], first: number): number | undefined {
  let braces = 0, parentheses = 0, brackets = 0;
  for (let index = first; index < lines.length; index++) {
    const text = lines[index];
    let continued = false;
    for (let at = 0; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code === 0x5c) continued = ++at === text.length;
      else if (code === 0x25) {
        const next = ++at < text.length ? text.charCodeAt(at) : 0;
        if (next === 0x7b) braces++;
        else if (next === 0x28) parentheses++;
        else if (next === 0x5b) brackets++;
        else if (next !== 0x25) at--;
      } else if (braces > 0 && code === 0x7b) braces++;
      else if (braces > 0 && code === 0x7d) braces--;
      else if (parentheses > 0 && code === 0x28) parentheses++;
      else if (parentheses > 0 && code === 0x29) parentheses--;
      else if (brackets > 0 && code === 0x5b) brackets++;
      else if (brackets > 0 && code === 0x5d) brackets--;
    }
    if (!continued && braces + parentheses + brackets === 0) return index;
  }
}

/** Turns a spec's lines into the expanded lines that count: macros, conditionals, `%include`. */
export class LineReader {
  readonly conditionals: Conditionals;
  #depth = 0;
  #includes = 0;

  constructor(
    private readonly macros: MacroContext,
    private readonly sink: LineSink,
    private readonly active: Uint8Array,
  ) {
    this.conditionals = new Conditionals(macros);
  }

  /** Reads a file, or with `from`, text that stands at that line. True if the sink stopped it. */
  read(lines: readonly string[], file: string, from?: SpecLine): boolean {
    const { conditionals, macros, sink, active } = this;
    for (let index = 0; index < lines.length; index++) {
      const first = index;
      let text = lines[index];
      const hasMacro = text.includes("%");
      const place = macros.place = { file, line: from && !from.included ? from.line : first + 1 };
      const directive = hasMacro && MAYBE_DIRECTIVE.test(text) ? parseDirective(text) : undefined;
      const matters = directive ? conditionals.needsCondition(directive) : conditionals.reading;
      if (matters && (hasMacro || text.endsWith("\\"))) {
        const last = endOfLogicalLine(lines, first);
        if (last === undefined) {
          throw new RpmkitError("Unclosed macro, or a backslash on the last line", { place });
        }
        if (last > first) text = lines.slice(first, last + 1).join("\n");
        index = last;
      }
      if (!from && conditionals.reading) {
        const state = conditionals.branch ? LineState.unknown : LineState.active;
        for (let at = first; at <= index; at++) active[at] = state;
      }
      if (directive) {
        const condition = text.slice(lines[first].length - directive.rest.length);
        conditionals.apply(
          directive,
          place,
          () => macros.expand(condition).replaceAll("\\\n", " "),
        );
      }
      if (directive || !matters) {
        sink.skipped();
        continue;
      }
      const line: SpecLine = {
        text,
        line: from ? from.line : first + 1,
        lastLine: from ? from.lastLine : index + 1,
        included: from?.included,
        unknown: conditionals.branch?.marker,
      };
      if (hasMacro || index > first ? this.#expand(line) : sink.line(line)) return true;
    }
    return false;
  }

  #expand(line: SpecLine): boolean {
    const { macros } = this;
    const source = line.text + "\n";
    let text = line.unknown === undefined
      ? macros.expand(source)
      : macros.perhaps(line.unknown, () => macros.expand(source)) ?? "";
    if (text === "") {
      this.sink.skipped();
      return false;
    }
    const cut = !text.endsWith("\n");
    if (!cut) text = text.slice(0, -1);
    if (!text.includes("\n")) {
      line.text = text;
      return this.#expanded(line, cut);
    }
    const texts = text.split("\n");
    for (let at = 0; at < texts.length; at++) {
      const part: SpecLine = {
        text: texts[at],
        line: line.line,
        lastLine: line.lastLine,
        included: line.included,
        unknown: this.conditionals.branch?.marker,
      };
      if (this.#expanded(part, cut && at === texts.length - 1)) return true;
    }
    return false;
  }

  /** One line of a macro's expansion, which may itself be a directive. */
  #expanded(line: SpecLine, cut: boolean): boolean {
    const { conditionals, sink } = this;
    const special = MAYBE_DIRECTIVE.test(line.text);
    const directive = special ? parseDirective(line.text) : undefined;
    if (directive) conditionals.apply(directive, this.macros.place!, () => directive.rest);
    if (directive || !conditionals.reading) {
      sink.skipped();
      return false;
    }
    const path = special ? INCLUDE.exec(line.text)?.[1].trim() : undefined;
    return path === undefined ? sink.line(line, cut) : this.#include(path, line);
  }

  #include(path: string, line: SpecLine): boolean {
    const { place } = this.macros;
    const fail = (message: string) => new RpmkitError(message, { place });
    if (path === "") throw fail("%include needs a file name");
    if (this.#depth >= MAX_INCLUDE_DEPTH) {
      throw fail(`%include nests over ${MAX_INCLUDE_DEPTH} deep. Does a file include itself?`);
    }
    if (++this.#includes > MAX_INCLUDES) throw fail(`Over ${MAX_INCLUDES} files are included`);
    let text = path;
    try {
      if (!hasUnknown(path)) text = this.macros.readFile(path);
    } catch (error) {
      if (!(error instanceof RpmkitError)) throw error;
      if (line.unknown === undefined) throw fail(`%include ${path}: ${error.message}`);
      text = line.unknown;
    }
    if (hasUnknown(text)) {
      this.sink.opaque(line, text);
      return false;
    }
    const lines = text.split("\n");
    if (lines.at(-1) === "") lines.pop();
    this.#depth++;
    const stopped = this.read(lines, path, { ...line, included: path });
    this.#depth--;
    return stopped;
  }
}
