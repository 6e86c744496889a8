import { formatPlace, RpmkitError } from "../base/mod.ts";
import { CallFrame, splitArguments, unquote } from "./arguments.ts";
import type { MacroContext } from "./macro_context.ts";
import type { FunctionBuiltin, MacroDefinition } from "./definition.ts";
import { expandShell } from "./expand_shell.ts";
import {
  CHARACTERS_PER_STEP,
  MacroLimitError,
  MAX_EXPANSION_LENGTH,
  MAX_EXPANSION_STEPS,
  MAX_MACRO_DEPTH,
  MAX_TOTAL_LENGTH,
  MAX_TOTAL_STEPS,
} from "./limits.ts";
import {
  BACKSLASH,
  BANG,
  CLOSE_BRACE,
  COLON,
  DASH,
  findClosing,
  findLineEnd,
  isBlank,
  OPEN_BRACE,
  OPEN_BRACKET,
  OPEN_PAREN,
  PERCENT,
  skipBareName,
  skipFlags,
  SPACE,
} from "./scan.ts";
import { excerpt, findUnknown, hasUnknown } from "./unknown.ts";

/** The bits that the flags before a macro's name set. */
const NEGATED = 1, TESTED = 2;

function readFlags(text: string, start: number, end: number): number {
  let flags = 0;
  for (; start < end; start++) {
    flags = text.charCodeAt(start) === BANG ? flags ^ NEGATED : flags | TESTED;
  }
  return flags;
}

/** The state of a context's running expansion. Use it through {@link MacroContext}. */
export class Expander {
  /** The innermost running parametric macro. */
  frame?: CallFrame;
  /** Whether arguments are being expanded, so that quote marks must be kept. */
  quoting = false;
  #depth = 0;
  #steps = 0;
  #totalSteps = 0;
  #totalLength = 0;
  /** Where the text goes on after the macro that was just expanded. */
  #next = 0;
  /** The last error that was given a macro's name, so that outer macros leave it alone. */
  #blamed?: RpmkitError;

  constructor(readonly context: MacroContext) {}

  /** Counts work against the limits of the outermost expansion and of the whole context. */
  spend(steps: number): void {
    if ((this.#totalSteps += steps) > MAX_TOTAL_STEPS) this.#exceed(`${MAX_TOTAL_STEPS} steps`);
    if ((this.#steps += steps) <= MAX_EXPANSION_STEPS) return;
    throw new MacroLimitError(
      `Macro expansion takes over ${MAX_EXPANSION_STEPS} steps: look for macros that multiply`,
    );
  }

  /** Counts text that may stay in memory as long as the context does. */
  keep(text: string): string {
    this.#totalLength += text.length;
    if (this.#totalLength > MAX_TOTAL_LENGTH) this.#exceed(`${MAX_TOTAL_LENGTH / 2 ** 20} MiB`);
    return text;
  }

  #exceed(total: string): void {
    if (this.context.policy.exec) return;
    throw new MacroLimitError(
      `Macros and includes take over ${total} in all. Pass --exec to lift the limit`,
    );
  }

  /** Refuses a result that is too long. */
  checkLength(length: number): void {
    if (length > MAX_EXPANSION_LENGTH) {
      throw new MacroLimitError(
        `Macro expansion is over the limit of ${MAX_EXPANSION_LENGTH / 2 ** 20} MiB`,
      );
    }
  }

  /** Expands text with quote marks kept or dropped, whatever the surrounding text does. */
  expandQuoting(text: string, quoting: boolean): string {
    const outer = this.quoting;
    this.quoting = quoting;
    try {
      return this.expand(text);
    } finally {
      this.quoting = outer;
    }
  }

  expand(text: string): string {
    let percent = text.indexOf("%");
    if (percent < 0) return text;
    this.#enter();
    try {
      let output = "";
      let at = 0;
      do {
        this.spend(1);
        output += text.slice(at, percent) + this.#expandMacro(text, percent + 1);
        this.checkLength(output.length);
        at = this.#next;
        percent = text.indexOf("%", at);
      } while (percent >= 0);
      this.spend(Math.floor(text.length / CHARACTERS_PER_STEP));
      output += text.slice(at);
      return this.#depth === 1 ? this.keep(output) : output;
    } finally {
      this.#depth--;
    }
  }

  /** Calls a macro with arguments that are already split and expanded. */
  call(macro: MacroDefinition, words: readonly string[]): string {
    const outer = this.quoting;
    this.#enter();
    this.quoting = false;
    try {
      const { builtin } = macro;
      if (!builtin) return this.#run(macro, words);
      if (builtin.takes === "text") return builtin.read(this.context, words.join(" "), 0)[0];
      return this.#runBuiltin(macro.name, builtin, [...words]);
    } finally {
      this.quoting = outer;
      this.#depth--;
    }
  }

  #enter(): void {
    if (this.#depth === 0) this.#steps = 0;
    if (this.#depth >= MAX_MACRO_DEPTH) {
      throw new MacroLimitError(
        `Too many levels of recursion (over ${MAX_MACRO_DEPTH}): a macro probably refers to itself`,
      );
    }
    this.#depth++;
  }

  /** Expands the macro whose `%` stands before `start`, and sets `#next`. */
  #expandMacro(text: string, start: number): string {
    const code = start < text.length ? text.charCodeAt(start) : 0;
    if (code === PERCENT) return this.#goOn(start + 1, "%");
    if (code !== OPEN_BRACE && code !== OPEN_PAREN && code !== OPEN_BRACKET) {
      return this.#expandBare(text, start);
    }
    const end = findClosing(text, start);
    if (end < 0) {
      throw new RpmkitError(`Unterminated ${text[start]} in "${excerpt(text.slice(start - 1))}"`);
    }
    if (code === OPEN_BRACE) return this.#expandBraced(text, start, end);
    const inner = text.slice(start + 1, end);
    const output = code === OPEN_PAREN
      ? expandShell(this.context, this.#expandArgument(inner))
      : this.context.evaluateExpression(inner, { expand: true });
    return this.#goOn(end + 1, output);
  }

  #goOn(next: number, output: string): string {
    this.#next = next;
    return output;
  }

  /** `%name`, whose arguments run to the end of the line. */
  #expandBare(text: string, start: number): string {
    const nameStart = skipFlags(text, start);
    const end = skipBareName(text, nameStart);
    if (end === nameStart) return this.#goOn(end, "%");
    const name = text.slice(nameStart, end);
    const flags = readFlags(text, start, nameStart);
    const macro = this.#use(name);
    if (flags & TESTED || name.charCodeAt(0) === DASH) {
      return this.#goOn(end, this.#test(macro, flags));
    }
    if (!macro) return this.#leave(name, start);
    const { builtin } = macro;
    if (builtin?.takes === "text") {
      const [output, next] = builtin.read(this.context, text, end);
      return this.#goOn(next, output);
    }
    const takesArguments = builtin
      ? builtin.takes !== "nothing" && name !== "verbose"
      : macro.options !== undefined;
    if (!takesArguments || !isBlank(text.charCodeAt(end))) {
      return this.#goOn(end, this.#invoke(macro));
    }
    const lineEnd = findLineEnd(text, end);
    const escaped = lineEnd < text.length && text.charCodeAt(lineEnd - 1) === BACKSLASH;
    return this.#goOn(
      escaped ? lineEnd + 1 : lineEnd,
      this.#invoke(macro, text.slice(end, lineEnd)),
    );
  }

  /** `%{name}`, `%{name:argument}` or `%{name arguments}`, with braces at `start` and `end`. */
  #expandBraced(text: string, start: number, end: number): string {
    const nameStart = skipFlags(text, start + 1);
    let nameEnd = nameStart;
    let separator = 0;
    for (; nameEnd < end; nameEnd++) {
      separator = text.charCodeAt(nameEnd);
      if (separator === COLON || separator === SPACE || separator === CLOSE_BRACE) break;
    }
    if (nameEnd === nameStart) {
      this.#spendOnRescan(start, end);
      return this.#goOn(start, "%");
    }
    const name = text.slice(nameStart, nameEnd);
    const flags = readFlags(text, start + 1, nameStart);
    const rest = separator === COLON || separator === SPACE
      ? text.slice(nameEnd + 1, end)
      : undefined;
    const macro = this.#use(name);
    const unknownName = macro ? undefined : findUnknown(name);
    let output: string;
    if (unknownName) output = unknownName;
    else if (flags & TESTED || name.charCodeAt(0) === DASH) {
      output = this.#test(macro, flags, separator === COLON && rest ? rest : undefined);
    } else if (!macro) {
      this.#spendOnRescan(start, end);
      return this.#leave(name, start);
    } else output = this.#invoke(macro, rest, separator === COLON);
    return this.#goOn(end + 1, output);
  }

  /** Braces that stay as text are read again, which takes quadratic time where they nest. */
  #spendOnRescan(start: number, end: number): void {
    this.spend(Math.floor((end - start) / CHARACTERS_PER_STEP));
  }

  #use(name: string): MacroDefinition | undefined {
    const macro = this.context.lookup(name);
    if (macro?.builtin && !this.context.place && name.startsWith("__file_")) return undefined;
    if (macro) this.context.onUse?.(macro);
    return macro;
  }

  /** An undefined macro stays as text, and what stands inside its braces is still expanded. */
  #leave(name: string, start: number): string {
    this.context.undefinedMacros.add(name);
    return this.#goOn(start, "%");
  }

  /** `%{?name}`, `%{!?name:text}`, `%{-f}` and their kin. */
  #test(macro: MacroDefinition | undefined, flags: number, text?: string): string {
    if (macro?.unknown) {
      if (text === undefined) return macro.unknown;
      const output = this.context.perhaps(macro.unknown, () => this.expand(text));
      return output?.trim() === "" ? output : macro.unknown;
    }
    if ((macro === undefined) !== Boolean(flags & NEGATED)) return "";
    if (text !== undefined) return this.expand(text);
    if (!macro) return "";
    return macro.builtin ? this.#invoke(macro) : this.#expandBody(macro);
  }

  #expandArgument(text: string, quoting = false): string {
    const expanded = this.expandQuoting(text, quoting);
    this.spend(Math.floor(expanded.length / CHARACTERS_PER_STEP));
    return expanded;
  }

  /** Expands a macro, given the text of its arguments, which is one argument if `whole`. */
  #invoke(macro: MacroDefinition, text?: string, whole = false): string {
    const { builtin } = macro;
    if (!builtin && macro.options === undefined) return this.#expandBody(macro);
    if (builtin?.takes === "text") {
      if (text === undefined) throw new RpmkitError(`%${macro.name} expects an argument`);
      return builtin.read(this.context, text, 0)[0];
    }
    let words: string[] = [];

    if (text !== undefined && whole) words = [this.#expandArgument(text, this.quoting)];
    else if (text !== undefined) {
      const expanded = this.#expandArgument(text, true);

      words = splitArguments(expanded);
      this.spend(words.length);
    }
    return builtin ? this.#runBuiltin(macro.name, builtin, words) : this.#run(macro, words);
  }

  #runBuiltin(name: string, builtin: FunctionBuiltin, args: string[]): string {
    if (builtin.takes === "arguments" && args.length === 0) {
      throw new RpmkitError(`%${name} expects an argument`);
    }
    if (builtin.takes === "nothing" && args.length > 0) {
      throw new RpmkitError(`%${name} takes no argument`);
    }
    const marker = builtin.seesUnknown ? undefined : args.find(hasUnknown);
    return marker ? findUnknown(marker)! : builtin.run(this.context, args);
  }

  /** Runs a macro in a scope of its own. */
  #run(macro: MacroDefinition, words: readonly string[]): string {
    if (macro.options === undefined) return this.#expandBody(macro);
    const outer = this.frame;
    let frame: CallFrame;
    try {
      frame = new CallFrame(macro.name, macro.options, words, (outer?.level ?? 0) + 1);
    } catch (error) {
      throw this.#blame(error, macro);
    }
    this.frame = frame;
    try {
      return this.#expandBody(macro, frame);
    } finally {
      this.frame = outer;
      for (const name of frame.locals) {
        while ((this.context.lookup(name)?.level ?? 0) >= frame.level) this.context.pop(name);
      }
    }
  }

  #expandBody(macro: MacroDefinition, frame?: CallFrame): string {
    if (macro.plain) return macro.body;
    const body = this.quoting ? macro.body : unquote(macro.body);
    if (macro.literal) return body;
    try {
      return macro.native ? this.#runNative(macro, frame) : this.expand(body);
    } catch (error) {
      throw this.#blame(error, macro);
    }
  }

  #runNative({ name, native }: MacroDefinition, frame?: CallFrame): string {
    const args = frame?.args ?? [];
    const options = frame?.options ?? new Map<string, string>();
    const output = native!({ context: this.context, name, args, options });
    if (!frame || output === "" || hasUnknown(output)) return output;
    return findUnknown(frame.words.join(" ")) ?? output;
  }

  /** Adds to an error the innermost macro that was being expanded, and where it was defined. */
  #blame(error: unknown, { name, origin }: MacroDefinition): unknown {
    if (error instanceof RpmkitError && error !== this.#blamed) {
      error.message += ` (in %${name}${origin ? `, defined at ${formatPlace(origin)}` : ""})`;
      this.#blamed = error;
    }
    return error;
  }
}
