import type { Call } from "../define_function.ts";

/**
 * One set of the macros that describe a source or a font. A spec may have several, told apart by
 * a number after each name: `%forgeurl1`, `%tag1`. Set 0 also goes by the bare names.
 */
export class NumberedMacros {
  readonly #suffixes: string[];

  constructor(readonly call: Call, readonly number: string) {
    this.#suffixes = this.isMain ? ["0", ""] : [number];
  }

  /** The sets that a call asks for: all that define a key with `-a`, else `-z N`, else set 0. */
  static selected(call: Call, ...keys: string[]): NumberedMacros[] {
    if (call.has("a")) return NumberedMacros.all(call, ...keys);
    return [new NumberedMacros(call, call.known(call.option("z") ?? "0"))];
  }

  /** Every set that defines one of `keys`, in order. */
  static all(call: Call, ...keys: string[]): NumberedMacros[] {
    const names = call.context.names();
    const numbers = keys.flatMap((key) =>
      names.filter((name) => name.startsWith(key)).map((name) => name.slice(key.length))
    ).filter((rest) => /^\d*$/.test(rest)).map(Number);
    return [...new Set(numbers)].sort((a, b) => a - b)
      .map((number) => new NumberedMacros(call, `${number}`));
  }

  get isMain(): boolean {
    return this.number === "0";
  }

  /** The expanded value, which is empty where there is none. */
  get(name: string): string {
    return this.#suffixes.map((suffix) => this.call.value(name + suffix)).find(Boolean) ?? "";
  }

  set(name: string, value: string): void {
    for (const suffix of this.#suffixes) this.call.set(name + suffix, value);
  }

  /** Sets a macro unless the spec has, and returns the value that holds. */
  offer(name: string, value: string): string {
    const defined = this.#suffixes.filter((suffix) => this.call.context.isDefined(name + suffix));
    const result = defined.length > 0 ? this.get(name) : value;
    for (const suffix of this.#suffixes) {
      if (!defined.includes(suffix)) this.call.set(name + suffix, result);
    }
    return result;
  }
}
