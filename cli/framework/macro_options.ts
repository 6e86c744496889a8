import type { MacroAction, MacroSettings } from "../../lib/macro/mod.ts";
import type { Arguments } from "./arguments.ts";
import type { Option } from "./command.ts";
import { readSettings } from "./settings.ts";

/** The options of every command that evaluates macros. */
export const macroOptions: Option[] = [
  { long: "distro", value: "NAME", help: "Use the macros of none, host, fedora-NN or epel-NN" },
  { long: "target", value: "PLATFORM", help: "Evaluate for this CPU or CPU-OS" },
  { long: "define", short: "D", value: "'NAME BODY'", help: "Define a macro" },
  { long: "undefine", value: "NAME", help: "Remove a macro's latest definition" },
  { long: "with", value: "NAME", help: "Turn a build conditional on" },
  { long: "without", value: "NAME", help: "Turn a build conditional off" },
  { long: "load", value: "FILE", help: "Read one more macro file" },
  { long: "macros", value: "FILES", help: "Replace the macro path (separate with colons)" },
  { long: "rcfile", value: "FILES", help: "Replace the rpmrc path (separate with colons)" },
  { long: "exec", help: "Let macros run programs and reach any file, as rpm does" },
  { long: "git", help: "Take %autorelease and %autochangelog from the git history" },
];

const ACTIONS = ["define", "undefine", "with", "without", "load"];

/** The action that an option on the command line stands for, as a list of one or none. */
export function macroActionOf({ name, value }: { name: string; value: string }): MacroAction[] {
  return ACTIONS.includes(name) ? [{ [name]: value } as MacroAction] : [];
}

/** What {@link macroOptions} ask for, then the environment, then `config.toml`. */
export async function macroSettings(args: Arguments): Promise<MacroSettings> {
  const env = Deno.env.toObject();
  const file = await readSettings();
  const fromEnv = env.RPMKIT_DISTRO || (env.RPM_CONFIGDIR ? "host" : undefined);
  const macros = args.value("macros");
  return {
    distro: args.value("distro") ??
      (macros === undefined ? fromEnv ?? file.string("distro") : undefined),
    target: args.value("target") ?? (env.RPMKIT_TARGET || file.string("target")),
    exec: args.has("exec"),
    git: args.has("git"),
    env,
    rcfile: args.value("rcfile"),
    macros,
    actions: args.given.flatMap(macroActionOf),
  };
}
