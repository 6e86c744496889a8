export * from "./build_file.ts";
export * from "./collect_files.ts";
