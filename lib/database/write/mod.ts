/** Changing a database: its lock, its records and their indexes. */
export * from "./import_keys.ts";
export * from "./installed_header.ts";
export type { WriteOptions } from "./lock_database.ts";
export * from "./rebuild_database.ts";
export * from "./writable_database.ts";
