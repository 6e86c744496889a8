/** What is done to the build root between `%install` and packaging. */
export * from "./process_build_root.ts";
