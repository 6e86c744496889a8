import type { MacroContext } from "../../lib/macro/mod.ts";
import { findPackager } from "../../lib/spec/mod.ts";
import type { Io } from "./io.ts";
import { readSettings } from "./settings.ts";

/** Who signs a changelog entry: by the environment, `config.toml`, then the macros and git. */
export async function packagerOf(macros: MacroContext, folder: string, io: Io): Promise<string> {
  const named = Deno.env.get("RPM_PACKAGER") || (await readSettings()).string("packager");
  if (named) return named;
  const { packager, diagnostics } = await findPackager(macros, folder);
  io.report(diagnostics);
  return packager;
}
