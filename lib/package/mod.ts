export * from "./digest.ts";
export * from "./byte_reader.ts";
export * from "./read_package.ts";
export * from "./open_source.ts";
export * from "./expand_manifests.ts";
export * from "./signature/mod.ts";
export * from "./payload/mod.ts";
export * from "./extract/mod.ts";
