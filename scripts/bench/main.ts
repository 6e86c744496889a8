/**
 * Times our commands beside their peers, and prints each figure with its target. Exits 1 if a
 * target is missed or a benchmark cannot run.
 *
 * usage: deno task bench [NAME...]
 */
import { existsSync } from "@std/fs";
import { fromFileUrl, join } from "@std/path";
import { describeError } from "../../lib/base/mod.ts";
import type { Benchmark, Figure, Measurement } from "./benchmark.ts";
import { denoFlags } from "../deno_flags.ts";
import { benchmarks } from "./benchmarks.ts";
import { measure, runChecked, TIME } from "./measure.ts";

const root = fromFileUrl(new URL("../..", import.meta.url));

function isInstalled(program: string): boolean {
  const folders = program.startsWith("/") ? ["/"] : Deno.env.get("PATH")?.split(":") ?? [];
  return folders.some((folder) => existsSync(join(folder, program)));
}

/** Prints a figure, and tells whether it meets its target. */
function report({ label, value, unit, atMost, atLeast }: Figure): boolean {
  const show = (number: number) => unit ? `${number.toFixed(1)} ${unit}` : `${number.toFixed(2)}x`;
  const met = value <= (atMost ?? Infinity) && value >= (atLeast ?? -Infinity);
  const bounds = [];
  if (atLeast !== undefined) bounds.push(`at least ${show(atLeast)}`);
  if (atMost !== undefined) bounds.push(`at most ${show(atMost)}`);
  const target = bounds.length ? ` (target: ${bounds.join(", ")}) ${met ? "ok" : "MISSED"}` : "";
  console.log(`  ${label}: ${show(value)}${target}`);
  return met;
}

async function runBenchmark(benchmark: Benchmark, out: string, dir: string): Promise<boolean> {
  const missing = [TIME, ...benchmark.needs].filter((program) => !isInstalled(program));
  if (missing.length) throw new Error(`Skipped: it needs ${missing.join(", ")}`);
  const bin = (name: string) => join(out, "bin", name);
  const unbuilt = benchmark.commands.filter((name) => !existsSync(bin(name)));
  if (unbuilt.length) {
    const build = [Deno.execPath(), "run", "-A", ...denoFlags(), "scripts/build.ts"];
    await runChecked([...build, ...unbuilt, "--out", out], root);
  }
  const figures = await benchmark.run({
    dir,
    bin,
    run: async (...command) => (await runChecked(command, dir)).stdout,
    async measure(commands, options) {
      const results = await measure(commands, dir, options);
      for (const [name, { seconds, peakMB }] of Object.entries<Measurement>(results)) {
        const [time, memory] = [seconds.toFixed(3).padStart(8), peakMB.toFixed(0).padStart(5)];
        console.log(`    ${name.padEnd(20)} ${time} s ${memory} MB`);
      }
      return results;
    },
  });
  return figures.map(report).every(Boolean);
}

const known = Object.keys(benchmarks);
const unknown = Deno.args.find((name) => !known.includes(name));
if (unknown !== undefined) {
  console.error(`No benchmark is named ${unknown}. There are: ${known.join(", ")}`);
  Deno.exit(2);
}

const scratch = await Deno.makeTempDir({ prefix: "rpmkit-bench-" });
addEventListener("unload", () => Deno.removeSync(scratch, { recursive: true }));
Deno.addSignalListener("SIGINT", () => Deno.exit(130));
Deno.addSignalListener("SIGTERM", () => Deno.exit(143));

for (const name of Deno.args.length ? Deno.args : known) {
  console.log(name);
  const dir = await Deno.makeTempDir({ dir: scratch });
  try {
    const { benchmark } = await benchmarks[name]();
    if (!await runBenchmark(benchmark, join(scratch, "dist"), dir)) Deno.exitCode = 1;
  } catch (error) {
    console.error(`  ${describeError(error)}`);
    Deno.exitCode = 1;
  }
  await Deno.remove(dir, { recursive: true });
}
