import type { Benchmark } from "./benchmark.ts";

/** Every benchmark, by the name that selects it. */
export const benchmarks: Record<string, () => Promise<{ benchmark: Benchmark }>> = {
  build: () => import("./build.ts"),
  bump: () => import("./bump.ts"),
  install: () => import("./install.ts"),
  query: () => import("./query.ts"),
  scale: () => import("./scale.ts"),
  specs: () => import("./specs.ts"),
  start: () => import("./start.ts"),
  unpack: () => import("./unpack.ts"),
};
