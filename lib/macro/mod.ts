/** rpm's macro language: expansion, expressions, built-ins, Lua, shell idioms and profiles. */
export { joinArguments, QUOTE, splitArguments } from "./arguments.ts";
export { RPM_VERSION } from "./builtins/machine.ts";
export * from "./config/mod.ts";
export { LuaNeeded, MacroContext } from "./macro_context.ts";
export type { DefinitionOptions, MacroCall, MacroDefinition, NativeMacro } from "./definition.ts";
export * from "./limits.ts";
export { isMacroName, type ParsedDefinition, parseDefinition } from "./parse_definition.ts";
export { getVariable, type MacroPolicy, mayRead, visibleEnv } from "./policy.ts";
export { findClosing, findLogicalLineEnd, findMacroEnd, isSpace } from "./scan.ts";
export { findUnknown, hasUnknown, maskUnknown } from "./unknown.ts";
export { pyprojectMacroFile } from "./profiles/build/pyproject_macro_file.ts";
export { ConfinedContext } from "./lua/confined_context.ts";
export { hostSystem, type LuaSystem } from "./lua/system.ts";
