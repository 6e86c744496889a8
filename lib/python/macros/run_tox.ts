import { runHelper } from "./run_helper.ts";

/** Runs tox's environments (a list with commas) against what is installed, with more arguments. */
export function runTox(python: string, envs: string, more: string[]): Promise<void> {
  return runHelper(python, "run_tox", { envs, more });
}
