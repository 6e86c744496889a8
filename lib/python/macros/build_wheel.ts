import { resolve } from "@std/path";
import { buildSystemOf } from "../buildreqs/declared.ts";
import { callPython, type Interpreter } from "../buildreqs/interpreter.ts";
import { readPyproject } from "../pyproject.ts";

/** PEP 517's settings from `KEY[=VALUE]` words. A repeated key makes a list. */
export function parseConfigSettings(
  words: string[],
): Record<string, string | string[]> | undefined {
  const settings = new Map<string, string | string[]>();
  for (const word of words) {
    const [key, value = ""] = word.split(/=(.*)/s);
    const earlier = settings.get(key);
    settings.set(key, earlier === undefined ? value : [earlier, value].flat());
  }
  return settings.size ? Object.fromEntries(settings) : undefined;
}

/** Has a project's backend build a wheel in `wheelDir`, with no isolation. Returns its path. */
export async function buildWheel(
  python: Interpreter,
  wheelDir: string,
  settings?: Record<string, string | string[]>,
): Promise<string> {
  const { backend, path } = buildSystemOf(python.folder, await readPyproject(python.folder));
  const values = { backend, path, settings: settings ?? null, wheeldir: resolve(wheelDir) };
  return (await callPython(python, "build_wheel", values)).file;
}
