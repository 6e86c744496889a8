/** Writing package files. */
export * from "./compression.ts";
export * from "./package_file.ts";
export * from "./signature_section.ts";
export * from "./write_package.ts";
export { type FileList, listFiles } from "./file_list.ts";
