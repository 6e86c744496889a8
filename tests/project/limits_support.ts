import { commandLine, needs, type RunOptions, runProgram } from "../support/mod.ts";

/** The caps on one command. Waiting for a busy machine uses up neither. */
const MEMORY_BYTES = 2 * 2 ** 30;
const CPU_SECONDS = 60;
/** Ends a command that blocks, and so uses no CPU time. */
const WAIT_SECONDS = 300;

export const CAPS = needs("prlimit");

/** Runs one of our commands under the caps. The data limit leaves out V8's bare reservations. */
export function runCapped([name, ...args]: string[], options: RunOptions) {
  const caps = [`--data=${MEMORY_BYTES}`, `--cpu=${CPU_SECONDS}`, "--core=0"];
  return runProgram("prlimit", [
    ...caps,
    "timeout",
    `${WAIT_SECONDS}`,
    ...commandLine(name),
    ...args,
  ], options);
}

/** A valid spec, with more lines at the end of its preamble. */
export const specWith = (lines: string, rest = "") =>
  `Name: a\nVersion: 1\nRelease: 1\nSummary: A\nLicense: MIT\n${lines}\n%description\nA\n${rest}`;
