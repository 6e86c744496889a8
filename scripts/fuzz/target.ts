import { RpmkitError } from "../../lib/base/mod.ts";
import { type Corpus, mutateText, type Random } from "./mutate.ts";

/** One input, and the check of it. The check throws an `RpmkitError` to refuse the input. */
export interface Round {
  input: string;
  check(): unknown;
}

/** A parser under test. It makes a round from the random choices alone. */
export type Target = (random: Random) => Round;

/** A target whose inputs are edited samples. */
export function textTarget(corpus: Corpus, check: (text: string) => unknown): Target {
  return (random) => {
    const input = mutateText(corpus, random);
    return { input, check: () => check(input) };
  };
}

/** Whether an error is a proper refusal. A crash of Lua's interpreter is not, though it is caught. */
export function isRefusal(error: unknown): boolean {
  return error instanceof RpmkitError &&
    !/^Lua failed: (memory access|unreachable|null function|table index is out)/.test(
      error.message,
    );
}

/** Runs a step that may refuse without ending the round. */
export function mayRefuse(step: () => unknown): void {
  try {
    step();
  } catch (error) {
    if (!isRefusal(error)) throw error;
  }
}

/** Runs a step on our own output, where a refusal is a fault too. */
export function mustAccept<T>(step: () => T): T {
  try {
    return step();
  } catch (cause) {
    throw new Error(`Our own output is refused: ${cause}`, { cause });
  }
}
