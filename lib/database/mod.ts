/** rpm's databases of installed packages: finding them, reading them, and selecting from them. */
export * from "./berkeley_db.ts";
export * from "./dependency_keys.ts";
export * from "./find_database.ts";
export * from "./match_label.ts";
export * from "./match_patterns.ts";
export * from "./ndb.ts";
export * from "./open_database.ts";
export * from "./resolve_in_root.ts";
export * from "./row.ts";
export * from "./select_packages.ts";
export * from "./sqlite.ts";
export * from "./write/mod.ts";
