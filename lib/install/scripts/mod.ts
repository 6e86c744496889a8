/** Scriptlets, triggers and file triggers, run inside a root. */
export type { ScriptletKind } from "./script.ts";
export * from "./script_runner.ts";
export type { InstalledHeader } from "./script_schedule.ts";
export * from "./transaction_scripts.ts";
