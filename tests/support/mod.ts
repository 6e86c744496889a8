export * from "./needs.ts";
export * from "./random.ts";
export * from "./run.ts";
export * from "./temp_dir.ts";
