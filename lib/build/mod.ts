/** Building packages, and the tree of folders in which that happens. */
export * from "./set_up_tree.ts";
export * from "./tree.ts";
export * from "./files/mod.ts";
export * from "./generate/mod.ts";
export * from "./process/mod.ts";
export * from "./assemble/mod.ts";
export * from "./run/mod.ts";
export * from "./build_spec.ts";
