/**
 * The flags that `scripts/deno` chose, for a Deno started from a task. Start it with `run` and
 * these, never with `task`: that would lay out `node_modules` anew, over npm's.
 */
export function denoFlags(): string[] {
  return Deno.env.get("RPMKIT_DENO_FLAGS")?.split(" ") ?? [];
}
