/** Versions and their order, and dependencies, plain and rich. */
export * from "./compare_versions.ts";
export * from "./dependency.ts";
export * from "./evr.ts";
export * from "./parse_dependencies.ts";
export * from "./python/mod.ts";
export * from "./ranges_overlap.ts";
export * from "./rich_dependency.ts";
export * from "./sense.ts";
export * from "./package_label.ts";
export * from "./parse_provider.ts";
export * from "./satisfies.ts";
