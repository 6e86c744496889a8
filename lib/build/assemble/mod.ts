/** Completing the headers of a build, and writing its packages. */
export { type AssembleOptions, packageFormat } from "./build_settings.ts";
export * from "./write_binary_packages.ts";
export * from "./write_source_package.ts";
