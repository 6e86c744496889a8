/** The `%files` list of an installed wheel. */
export * from "./files_line.ts";
export * from "./parse_record.ts";
export * from "./save_files.ts";
