export * from "./archive_writer.ts";
export * from "./cpio_writer.ts";
export * from "./extract_package.ts";
export * from "./path_selection.ts";
export * from "./tar_writer.ts";
export * from "./target_folder.ts";
export * from "./write_entry.ts";
