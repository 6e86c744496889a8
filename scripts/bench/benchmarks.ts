import type { Benchmark } from "./benchmark.ts";

/** Every benchmark, by the name that selects it. */
export const benchmarks: Record<string, () => Promise<{ benchmark: Benchmark }>> = {
  start: () => import("./start.ts"),
};
