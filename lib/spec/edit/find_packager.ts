import { decodeBytes, type Diagnostic } from "../../base/mod.ts";
import { hasUnknown, type MacroContext } from "../../macro/mod.ts";

/** A value of git's configuration as seen from a folder; empty where git or the value is absent. */
function gitConfig(key: string, folder: string): string {
  try {
    const args = ["config", "--get", key];
    const { stdout } = new Deno.Command("git", { args, cwd: folder, stdin: "null" }).outputSync();
    return decodeBytes(stdout).trim();
  } catch (error) {
    if (error instanceof Deno.errors.NotFound) return "";
    throw error;
  }
}

/**
 * The packager of a user who has not named one to rpmkit: `%packager`, else git's identity in
 * `folder`, else the login name with a warning.
 */
export async function findPackager(
  macros: MacroContext,
  folder: string,
): Promise<{ packager: string; diagnostics: Diagnostic[] }> {
  const fromMacro = await macros.withLayer((layer) => {
    const value = layer.expand("%{?packager}").trim();
    if (hasUnknown(value)) throw layer.explainUnknown(value, "%packager");
    return value;
  });
  if (fromMacro) return { packager: fromMacro, diagnostics: [] };
  const name = gitConfig("user.name", folder);
  const email = gitConfig("user.email", folder);
  const login = Deno.env.get("USER") || Deno.env.get("LOGNAME") || "packager";
  if (email) return { packager: `${name || login} <${email}>`, diagnostics: [] };
  const packager = `${name || login} <${login}@localhost>`;
  const message = `No packager is set, so the entry names ${packager}. Set RPM_PACKAGER`;
  return { packager, diagnostics: [{ level: "warning", message }] };
}
