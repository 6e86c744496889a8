/** The tag table, headers, computed tags and query formats. */
export * from "./computed_tags.ts";
export * from "./dependency_tags.ts";
export * from "./format/dump_header.ts";
export * from "./format/flag_names.ts";
export * from "./format/query_format.ts";
export * from "./header.ts";
export * from "./openpgp_signature.ts";
export * from "./tag.ts";
export * from "./codec/decode_header.ts";
export * from "./codec/encode_header.ts";
export { HEADER_MAGIC, MAX_HEADER_BYTES, MAX_HEADER_ENTRIES } from "./codec/layout.ts";
export * from "./files.ts";
export { armor, fromBase64 } from "./format/armor.ts";
export * from "./evr_of.ts";
