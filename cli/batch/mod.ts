/** Many inputs in one call: folders, lists, progress and workers. */
export * from "./batch_io.ts";
export * from "./run_batch.ts";
export * from "./spec_inputs.ts";
