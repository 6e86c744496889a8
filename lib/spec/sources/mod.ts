/** A spec's sources as files: their names, their download, and Fedora's `sources` file. */
export * from "./checksum_file.ts";
export * from "./fetch_source.ts";
export * from "./source_file.ts";
