/** Python projects: their metadata, their build requirements and their installed files. */
export * from "./core_metadata.ts";
export * from "./pyproject.ts";
export * from "./savefiles/mod.ts";
export * from "./newspec/mod.ts";
export * from "./buildreqs/mod.ts";
export * from "./overrides.ts";
export * from "./requirements_file.ts";
export * from "./macros/mod.ts";
