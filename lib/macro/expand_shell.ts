import { SHELL_STEPS_PER_STEP } from "./limits.ts";
import type { MacroContext } from "./macro_context.ts";
import { visibleEnv } from "./policy.ts";
import { isLineEnd } from "./scan.ts";
import { computeShell, runShell } from "./shell/mod.ts";
import { excerpt, findUnknown } from "./unknown.ts";

/** The value of `%(command)`: run if the policy allows it, else computed in process or unknown. */
export function expandShell(context: MacroContext, command: string): string {
  const marker = findUnknown(command);
  if (marker) return marker;
  const { policy } = context;
  let output = computeShell(command, visibleEnv(policy), (steps) => {
    if (!policy.exec) context.expander.spend(Math.floor(steps / SHELL_STEPS_PER_STEP));
  });
  if (output === undefined) {
    if (!policy.exec) return context.unknown(`it runs "${excerpt(command)}"`);
    const { stdout, stderr } = runShell(command, { env: policy.env, cwd: policy.cwd });
    if (stderr) context.report("warning", stderr.trimEnd());
    output = stdout;
  }
  let end = output.length;
  while (end > 0 && isLineEnd(output.charCodeAt(end - 1))) end--;
  return output.slice(0, end);
}
