export { setOwners, setPermissions } from "./attributes.ts";
export * from "./check_files.ts";
export * from "./erase_files.ts";
export * from "./install_files.ts";
export * from "./owners.ts";
export * from "./relocate.ts";
export { RootTree } from "./root_tree.ts";
export { FileState, type TreeElement, type TreeFlags } from "./types.ts";
