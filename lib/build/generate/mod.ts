/** The dependencies, classes and colours that follow from a package's files. */
export * from "./generate_dependencies.ts";
export * from "./merge_dependencies.ts";
