export * from "./define_build_macros.ts";
