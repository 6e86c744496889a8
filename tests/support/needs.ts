import { existsSync } from "@std/fs";
import { resolve } from "@std/path";
import { ROOT, testEnv } from "./run.ts";

/** The conformance data, which lies beside the checkout where there is any. */
export const CONFORMANCE = resolve(ROOT, "../shared/conformance");

/** Debian's Python, which sees Debian's packages. */
export const PYTHON = "/usr/bin/python3";

const succeeds = (program: string, ...args: string[]) => {
  try {
    return new Deno.Command(program, { args, env: testEnv(), stdin: "null" }).outputSync().success;
  } catch {
    return false;
  }
};

function isThere(need: string): boolean {
  if (need === "conformance") return existsSync(CONFORMANCE);
  if (need === "root") return Deno.uid() === 0;
  if (need === "unshare") return succeeds("unshare", "-n", "true");
  if (need.startsWith("python:")) return succeeds(PYTHON, "-c", `import ${need.slice(7)}`);
  if (need.startsWith("/")) return existsSync(need);
  return testEnv().PATH.split(":").some((folder) => existsSync(`${folder}/${need}`));
}

const known = new Map<string, boolean>();

/**
 * Test options that skip a test, and say so, where something is missing:
 * `Deno.test("name", needs("rpm", "python:tox"), …)`. A need is a program, an absolute path,
 * `python:MODULE`, `root`, `unshare` or `conformance`. With RPMKIT_NO_SKIP set, as in CI, a missing
 * one is an error, but for the conformance data, which cannot be installed.
 */
export function needs(...wanted: string[]): { ignore: boolean } {
  for (const need of wanted) {
    if (known.has(need)) continue;
    known.set(need, isThere(need));
    if (known.get(need)) continue;
    if (Deno.env.get("RPMKIT_NO_SKIP") && need !== "conformance") {
      throw new Error(`The tests need ${need}, and RPMKIT_NO_SKIP is set`);
    }
    console.warn(`Skipping the tests that need ${need}`);
  }
  return { ignore: wanted.some((need) => !known.get(need)) };
}
