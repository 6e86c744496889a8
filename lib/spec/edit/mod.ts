/** Edits of a spec: each is a splice where a value is written, checked by evaluating again. */
export * from "./bump_spec.ts";
export * from "./changelog_date.ts";
export * from "./changelog_entry.ts";
export * from "./find_packager.ts";
export * from "./spec_document.ts";
export * from "./spec_evr.ts";
export * from "./trace_value.ts";
export * from "./value_splices.ts";
export * from "./edit_spec.ts";
export { AUTORELEASE } from "./release_splices.ts";
