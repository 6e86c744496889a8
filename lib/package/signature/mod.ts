/** Checking a package's digests and signatures, and the keys that this takes. */
export * from "./check.ts";
export * from "./key_folder.ts";
export * from "./keyring.ts";
export * from "./read_keys.ts";
export * from "./verify_package.ts";
