import type { MacroCall } from "../definition.ts";
import type { MacroContext } from "../macro_context.ts";
import { findUnknown } from "../unknown.ts";

/** Ends a call that must look inside a value which cannot be computed. */
class UnknownInput extends Error {
  constructor(readonly marker: string) {
    super("A macro's input is unknown");
  }
}

/** One call of a profile's macro, with short ways to read and define macros. */
export class Call {
  readonly context: MacroContext;
  /** The arguments. They may hold unknown markers, so they are safe only to pass on whole. */
  readonly args: string[];
  readonly #options: ReadonlyMap<string, string>;

  constructor({ context, args, options }: MacroCall) {
    this.context = context;
    this.args = args;
    this.#options = options;
  }

  has(letter: string): boolean {
    return this.#options.has(letter);
  }

  option(letter: string): string | undefined {
    return this.#options.get(letter);
  }

  /** The text, if all of it is known. If not, the call ends and its result is unknown. */
  known(text: string): string {
    const marker = findUnknown(text);
    if (marker) throw new UnknownInput(marker);
    return text;
  }

  /** An argument that must be {@link known}. */
  argument(index: number): string | undefined {
    return this.args[index] && this.known(this.args[index]);
  }

  expand(text: string): string {
    return this.context.expand(text);
  }

  /** A macro's expanded value, which is empty where it is not defined. */
  value(name: string): string {
    return this.context.isDefined(name) ? this.expand(`%{${name}}`) : "";
  }

  /** Whether a macro is defined, or the marker of why that is unknown. */
  test(name: string): boolean | string {
    const macro = this.context.lookup(name);
    return macro?.unknown ?? macro !== undefined;
  }

  /** Defines a global macro. */
  set(name: string, body: string): void {
    this.context.set(name, body);
  }

  /** The current package's `[EPOCH:]VERSION-RELEASE`. */
  evr(): string {
    return this.expand("%{?epoch:%{epoch}:}%{version}-%{release}");
  }
}

/** Defines a macro in TypeScript. With `options` (getopt letters, or "") it takes arguments. */
export function defineFunction(
  context: MacroContext,
  name: string,
  options: string | undefined,
  run: (call: Call) => string,
): void {
  context.defineNative(name, (call) => {
    try {
      return run(new Call(call));
    } catch (error) {
      if (error instanceof UnknownInput) return error.marker;
      throw error;
    }
  }, { options, origin: { file: "<built-in>" } });
}
