/** Licences: SPDX expressions, and the older names that stand for one. */
export * from "./license_names.ts";
export * from "./spdx.ts";
