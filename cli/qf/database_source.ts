import { selectInstalled } from "../framework/database_options.ts";
import type { Arguments } from "../framework/mod.ts";
import type { HeaderSource } from "./header_source.ts";

/** Installed packages, as the selection options and the operands choose them. */
export async function databaseSource(args: Arguments): Promise<HeaderSource> {
  const { operands, select } = await selectInstalled(args);
  return {
    operands,
    select: (name) => Promise.resolve({ name, headers: select(name).map(({ header }) => header) }),
  };
}
