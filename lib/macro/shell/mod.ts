export { computeShell } from "./compute_shell.ts";
export { runShell } from "./run_shell.ts";
