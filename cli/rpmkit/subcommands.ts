import { commands } from "../commands.ts";
import type { Command } from "../framework/mod.ts";

/** What can follow `rpmkit`: the commands, then those that have no executable of their own. */
export const subcommands: typeof commands = {
  ...commands,
  link: () => import("./link.ts"),
  as: () => import("./as.ts"),
  completions: () => import("./completions.ts"),
  manpages: () => import("./manpages.ts"),
};

/** Every subcommand, by the word that follows `rpmkit`. */
export async function loadSubcommands(): Promise<Map<string, Command>> {
  const loaded = new Map<string, Command>();
  for (const [word, load] of Object.entries(subcommands)) loaded.set(word, (await load()).command);
  return loaded;
}
