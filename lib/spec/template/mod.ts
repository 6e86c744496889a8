/** New specs: templates, and the means to put a project's own words in them. */
export * from "./inert_text.ts";
