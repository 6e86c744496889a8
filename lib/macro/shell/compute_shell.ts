import { Budget, MAX_COMMAND, Uncertain } from "./certainty.ts";
import { parseList } from "./parse_list.ts";
import { Scanner } from "./scanner.ts";
import { State } from "./state.ts";

/**
 * Bash's standard output for a command, final newline included, computed with no process and no
 * file access; undefined where it is not certain. `env` holds the variables that may be seen.
 * `spent` is told how many steps the command took.
 */
export function computeShell(
  command: string,
  env: Readonly<Record<string, string | undefined>> = {},
  spent?: (steps: number) => void,
): string | undefined {
  // What happens to text outside ASCII depends on the locale.
  if (command.length > MAX_COMMAND || /[^ -~\t\n]/.test(command)) return undefined;
  if (!command.trim()) return "";
  const budget = new Budget();
  try {
    const source = new Scanner(command);
    const action = parseList(source);
    if (!source.done) return undefined;
    const state = new State(new Map(), env, budget);
    action(state);
    return state.out;
  } catch (error) {
    // A RangeError is nesting deeper than the stack.
    if (error instanceof Uncertain || error instanceof RangeError) return undefined;
    throw error;
  } finally {
    spent?.(budget.spent);
  }
}
