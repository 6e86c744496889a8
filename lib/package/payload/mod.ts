export * from "./decompress.ts";
export * from "./file_kind.ts";
export * from "./payload_entries.ts";
export * from "./payload_error.ts";
