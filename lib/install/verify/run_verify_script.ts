import type { Header } from "../../header/mod.ts";
import { type ScriptOptions, ScriptRunner } from "../scripts/mod.ts";

/** Runs a package's `%verifyscript`. False, with a report, if it fails or cannot be run. */
export async function runVerifyScript(header: Header, options: ScriptOptions): Promise<boolean> {
  const runner = new ScriptRunner(options);
  try {
    const obstacles = runner.checkVerifiable([header]);
    for (const obstacle of obstacles) options.report("error", obstacle);
    return obstacles.length === 0 && await runner.run(header, "verify", [1]);
  } finally {
    runner.close();
  }
}
