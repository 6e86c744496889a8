/** Compares installed files and dependencies with what their packages say. */
export * from "./capability_reader.ts";
export * from "./report_lines.ts";
export * from "./run_verify_script.ts";
export * from "./verify_dependencies.ts";
export * from "./verify_files.ts";
