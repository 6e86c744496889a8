/** What a spec means: its headers, sources and sections, and the line each came from. */
export * from "./evaluate_spec.ts";
export * from "./evaluated_spec.ts";
export * from "./list_packages.ts";
export { parseArguments as parseSectionArguments } from "./section_arguments.ts";
