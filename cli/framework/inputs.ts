import { readAll, readBytes, type ReadOptions, UsageError } from "../../lib/base/mod.ts";

/** The name that messages give to standard input. */
export const STDIN_NAME = "<stdin>";

/** Whether standard input is a pipe, a socket or a file: neither a terminal nor `/dev/null`. */
export function stdinIsPiped(): boolean {
  if (Deno.stdin.isTerminal()) return false;
  try {
    return !Deno.statSync("/dev/stdin").isCharDevice;
  } catch {
    // A chroot may have no /dev. What is no terminal can be read, at worst as empty.
    return true;
  }
}

/** The operands, or `-` where there are none and input is piped. `what` names one: "spec". */
export function inputsOf(operands: string[], what: string): string[] {
  if (operands.length > 0) return operands;
  if (stdinIsPiped()) return ["-"];
  throw new UsageError(`No ${what} given. Name one, or pipe it in`);
}

/** Reads a whole input, where `-` is standard input. */
export function readInput(
  input: string,
  options?: ReadOptions,
): { bytes: Uint8Array; name: string } {
  if (input === "-") return { bytes: readAll(Deno.stdin, STDIN_NAME, options), name: STDIN_NAME };
  return { bytes: readBytes(input, options), name: input };
}
