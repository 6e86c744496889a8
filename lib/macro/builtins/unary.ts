import type { MacroContext } from "../macro_context.ts";
import type { FunctionBuiltin } from "../definition.ts";

/** A built-in of one argument. Unless it `seesUnknown`, an unknown argument is its result. */
export function unary(
  run: (text: string, context: MacroContext) => string,
  { seesUnknown = false } = {},
): FunctionBuiltin {
  return { takes: "arguments", seesUnknown, run: (context, args) => run(args[0], context) };
}
