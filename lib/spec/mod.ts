/** Spec files: their lossless text, their evaluation, and edits. */
export * from "./edit/mod.ts";
export * from "./evaluate/mod.ts";
export * from "./text/mod.ts";
export * from "./template/mod.ts";
export * from "./license/mod.ts";
export * from "./sources/mod.ts";
export * from "./lint/mod.ts";
