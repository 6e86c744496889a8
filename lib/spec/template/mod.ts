/** New specs: templates, and the means to put a project's own words in them. */
export * from "./inert_text.ts";
export * from "./create_spec.ts";
export * from "./fill_template.ts";
export * from "./find_template.ts";
export { predates } from "./for_older_rpm.ts";
export * from "./tree/read_source_tree.ts";
