import { reasonOf, RpmkitError } from "../../base/mod.ts";
import { PythonError } from "../buildreqs/mod.ts";
import helper from "./helper.py" with { type: "text" };

/** Runs a function of helper.py, which shares this process's output. */
export async function runHelper(
  python: string,
  call: "install_wheel" | "unpack_wheel" | "check_imports" | "run_tox",
  values: Record<string, unknown>,
): Promise<void> {
  const request = Deno.makeTempFileSync({ prefix: "rpmkit-python-" });
  try {
    Deno.writeTextFileSync(request, JSON.stringify(values));
    let child: Deno.ChildProcess;
    try {
      const args = ["-B", "-c", helper, call, request];
      child = new Deno.Command(python, { args, stdin: "null" }).spawn();
    } catch (error) {
      throw new RpmkitError(`Cannot run ${python}: ${reasonOf(error)}. Name one with --python`);
    }
    const { code, signal } = await child.status;
    if (code === 0) return;
    throw new PythonError(`${python} ended with ${signal ?? `status ${code}`} in ${call}`, code);
  } finally {
    Deno.removeSync(request);
  }
}
