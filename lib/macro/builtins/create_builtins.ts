import type { Builtin } from "../definition.ts";
import { languageBuiltins } from "./language.ts";
import { machineBuiltins } from "./machine.ts";
import { pathBuiltins } from "./paths.ts";
import { stringBuiltins } from "./strings.ts";

/** All built-in macros, by name. */
export function createBuiltins(): Record<string, Builtin> {
  return { ...languageBuiltins(), ...stringBuiltins(), ...pathBuiltins(), ...machineBuiltins() };
}
