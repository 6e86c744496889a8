import { UsageError } from "../../base/mod.ts";
import type { BuildOptions, Stage } from "./build_options.ts";

const SEQUENCE = ["prep", "generate_buildrequires", "conf", "build", "install", "check"] as const;

/** One thing that a build does. */
export type Task = typeof SEQUENCE[number] | "requires" | "files" | "source" | "binary" | "clean";

const TASKS: Record<Stage, readonly Task[]> = {
  p: SEQUENCE.slice(0, 1),
  d: SEQUENCE.slice(0, 2),
  f: SEQUENCE.slice(0, 3),
  c: SEQUENCE.slice(0, 4),
  i: [...SEQUENCE, "files"],
  l: ["files"],
  b: [...SEQUENCE, "files", "binary", "clean"],
  a: [...SEQUENCE, "files", "source", "binary", "clean"],
  s: ["source"],
  r: [...SEQUENCE.slice(0, 2), "source"],
};

const SHORT_TASKS: Partial<Record<Stage, readonly Task[]>> = {
  p: ["prep"],
  f: ["conf"],
  c: ["build"],
  i: ["install", "check", "files"],
  b: ["files", "binary"],
  a: ["files", "source", "binary"],
};

/** What the options ask a build to do. */
export function planBuild(options: BuildOptions): Set<Task> {
  const { stage = "a" } = options;
  const listed = (options.shortCircuit ? SHORT_TASKS : TASKS)[stage];
  if (!listed) throw new UsageError("--short-circuit goes with the stages p, f, c, i, b and a");
  const tasks = new Set(options.noBuild ? [] : listed);
  if (!options.noDeps && stage !== "s" && stage !== "l") tasks.add("requires");
  if (options.noPrep || options.inPlace) tasks.delete("prep");
  if (options.noCheck) tasks.delete("check");
  if (options.clean) tasks.add("clean");
  if (options.clean === false) tasks.delete("clean");
  return tasks;
}
