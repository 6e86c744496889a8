/** A Python project's build requirements. */
export * from "./build_requirements.ts";
export { PythonError } from "./interpreter.ts";
export type { BuildRequirement } from "./requirement_list.ts";
