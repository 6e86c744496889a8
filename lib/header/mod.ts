/** The tag table, headers, computed tags and query formats. */
export * from "./dependency_tags.ts";
export * from "./header.ts";
export * from "./tag.ts";
