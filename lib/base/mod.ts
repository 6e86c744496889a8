/** What every other folder needs: errors, byte-exact text, and careful file access. */
export * from "./bytes.ts";
export * from "./errors.ts";
export * from "./file_encoding.ts";
export * from "./glob.ts";
export * from "./quote_word.ts";
export * from "./read_file.ts";
export * from "./replace_file.ts";
export * from "./version.ts";
export * from "./archive.ts";
export * from "./is_within.ts";
