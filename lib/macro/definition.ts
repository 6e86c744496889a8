import type { Place } from "../base/mod.ts";
import type { MacroContext } from "./macro_context.ts";
import { QUOTE } from "./scan.ts";

/** One call of a macro that is written in TypeScript. */
export interface MacroCall {
  context: MacroContext;
  name: string;
  /** The expanded arguments, without the options. */
  args: string[];
  /** The options given, by letter. One that takes no value has "". */
  options: ReadonlyMap<string, string>;
}

/** A macro written in TypeScript. Its result is final: it is not expanded again. */
export type NativeMacro = (call: MacroCall) => string;

/** A built-in that works on expanded arguments. */
export interface FunctionBuiltin {
  takes: "nothing" | "arguments" | "optional";
  /** Whether `run` deals with unknown arguments. If not, they make the result unknown. */
  seesUnknown?: boolean;
  run(context: MacroContext, args: string[]): string;
}

/** A built-in that reads its own argument from the text, unexpanded. */
export interface SyntaxBuiltin {
  takes: "text";
  /**
   * Reads `text` from `start`, which is 0 if the text is all that stood in braces. The result is the
   * expansion, and the index after what was read.
   */
  read(context: MacroContext, text: string, start: number): [output: string, end: number];
}

/** A macro of the language itself, which cannot be redefined. */
export type Builtin = FunctionBuiltin | SyntaxBuiltin;

/** One definition of a macro. It never changes, so that layers can share it. */
export interface MacroDefinition {
  readonly name: string;
  readonly body: string;
  /** The option letters of a parametric macro, as in getopt(3). */
  readonly options?: string;
  readonly origin?: Place;
  /** The body as it was written, before unescaping and before the expansion of `%global`. */
  readonly raw: string;
  /** Whether the body is used as it is, without expansion. */
  readonly literal: boolean;
  /** Whether the body is its own expansion, wherever it is used. */
  readonly plain: boolean;
  /** The depth of the parametric call that owns it; 0 is global. */
  readonly level: number;
  readonly native?: NativeMacro;
  readonly builtin?: Builtin;
  /** An unknown marker, if it is not known whether the macro is defined at all. */
  readonly unknown?: string;
  /** An unknown marker, if it is not known whether this definition was made. */
  readonly doubt?: string;
  /** The definition that this one hides. */
  readonly previous?: MacroDefinition;
}

/** What may be said of a new definition. */
export type DefinitionOptions = Partial<
  Omit<MacroDefinition, "name" | "body" | "plain" | "previous">
>;

/** Makes a definition. All have the same shape, which keeps the expander's property reads fast. */
export function createDefinition(
  name: string,
  body: string,
  given: DefinitionOptions,
  previous?: MacroDefinition,
  origin: Place | undefined = given.origin,
): MacroDefinition {
  return {
    name,
    body,
    options: given.options,
    origin,
    raw: given.raw ?? body,
    literal: given.literal ?? false,
    plain: !given.native && !body.includes("%") && !body.includes(QUOTE),
    level: given.level ?? 0,
    native: given.native,
    builtin: given.builtin,
    unknown: given.unknown,
    doubt: given.doubt,
    previous,
  };
}
