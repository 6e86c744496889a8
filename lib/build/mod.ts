/** Building packages, and the tree of folders in which that happens. */
export * from "./set_up_tree.ts";
export * from "./tree.ts";
