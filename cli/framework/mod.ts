/** What every command shares: options, help, inputs, output and settings. */
export * from "./arguments.ts";
export * from "./command.ts";
export * from "./help.ts";
export * from "./inputs.ts";
export * from "./io.ts";
export * from "./run_command.ts";
export * from "./settings.ts";
export * from "./structured.ts";
