import type { Measurement, MeasureOptions } from "./benchmark.ts";

/** GNU time, which reports a process's peak memory. */
export const TIME = "/usr/bin/time";
const DEFAULT_ROUNDS = 5;

/** Runs a program to its end, and throws unless it succeeds. */
export async function runChecked(
  [program, ...args]: string[],
  cwd: string,
  stdout: "piped" | "null" = "piped",
): Promise<{ stdout: string; stderr: string }> {
  const result = await new Deno.Command(program, { args, cwd, stdin: "null", stdout }).output();
  const text = (bytes: Uint8Array) => new TextDecoder().decode(bytes);
  const stderr = text(result.stderr);
  if (!result.success) {
    const start = [program, ...args.slice(0, 6)].join(" ");
    throw new Error(`${start} exited with ${result.code}:\n${stderr.slice(-2000)}`);
  }
  return { stdout: stdout === "piped" ? text(result.stdout) : "", stderr };
}

async function measureOnce(command: string[], cwd: string): Promise<Measurement> {
  const start = performance.now();
  const { stderr } = await runChecked([TIME, "-f", "\n%M", ...command], cwd, "null");
  const seconds = (performance.now() - start) / 1000;
  return { seconds, peakMB: Number(stderr.trimEnd().split("\n").at(-1)) * 1024 / 1e6 };
}

function median(values: number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** Runs the commands in turns, so that a change in the machine's load falls on all alike. */
export async function measure<Name extends string>(
  commands: Record<Name, string[]>,
  cwd: string,
  { rounds = DEFAULT_ROUNDS, before }: MeasureOptions = {},
): Promise<Record<Name, Measurement>> {
  const series = (Object.keys(commands) as Name[]).map((name) => ({
    name,
    runs: [] as Measurement[],
  }));
  for (let round = 0; round < rounds; round++) {
    for (const { name, runs } of series) {
      await before?.();
      runs.push(await measureOnce(commands[name], cwd));
    }
  }
  return Object.fromEntries(series.map(({ name, runs }) => [name, {
    seconds: median(runs.map((run) => run.seconds)),
    peakMB: Math.max(...runs.map((run) => run.peakMB)),
  }])) as Record<Name, Measurement>;
}
