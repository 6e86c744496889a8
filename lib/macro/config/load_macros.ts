import { readText } from "../../base/mod.ts";
import { MacroContext } from "../macro_context.ts";
import { defineStock } from "../profiles/stock/mod.ts";
import { releaseOf, resolveDistro } from "./distro.ts";
import { loadRpmrc } from "./load_rpmrc.ts";
import { macroPath } from "./macro_path.ts";
import { environmentOf, type MacroAction, type MacroSettings } from "./macro_settings.ts";
import { definePlatform, defineTarget, resolvePlatform } from "./platform.ts";
import { configDir, expandGlob } from "./search_path.ts";

/** Copies that editors and package upgrades leave beside a macro file. */
const BACKUP = /(~|\.rpmnew|\.rpmsave|\.rpmorig)$/;
const COMMAND_LINE = { file: "<command line>" };

/** Does what one of `--define` and its kin asks. */
export function applyMacroAction(context: MacroContext, action: MacroAction): void {
  if ("define" in action) context.define(action.define.replace(/^\s*%/, ""), COMMAND_LINE);
  else if ("undefine" in action) context.undefine(action.undefine);
  else if ("load" in action) context.loadMacroFile(readText(action.load), action.load);
  else {
    const [word, name] = "with" in action ? ["with", action.with] : ["without", action.without];
    context.define(`_${word}_${name} --${word}-${name}`, COMMAND_LINE);
  }
}

/**
 * The macros as they stand before a spec is read: the built-in defaults, the distribution's
 * profile, the files on the macro path, and then the settings' actions.
 */
export async function loadMacros(given: MacroSettings = {}): Promise<MacroContext> {
  const env = environmentOf(given);
  const distro = resolveDistro({ ...given, env });
  const settings = { ...given, env, distro };
  const rc = loadRpmrc(settings);
  const platform = resolvePlatform(rc, settings.target);
  const readable = distro === "host" ? [configDir(env), "/etc/rpm"] : [];
  const context = new MacroContext({
    exec: settings.exec ?? false,
    git: settings.git,
    env,
    readable,
  });

  defineStock(context);
  definePlatform(context, platform);
  defineTarget(context, platform);
  const release = releaseOf(distro);
  if (release) (await import("../profiles/fedora/mod.ts")).defineFedora(context, release);

  for (const entry of macroPath(settings)) {
    for (
      const file of expandGlob(entry.replaceAll("%{_target}", `${platform.cpu}-${platform.os}`))
    ) {
      if (BACKUP.test(file) || Deno.statSync(file).isDirectory) continue;
      context.loadMacroFile(readText(file), file);
    }
  }

  // rpmrc and the target outrank macro files.
  const optflags = rc.get("optflags", platform.cpu);
  if (optflags) context.set("optflags", optflags, { origin: { file: "<rpmrc>" } });
  if (context.lookup("_target_cpu")?.body !== platform.cpu) defineTarget(context, platform);
  for (const action of settings.actions ?? []) applyMacroAction(context, action);
  return context;
}
