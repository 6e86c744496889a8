import { RpmkitError } from "../../lib/base/mod.ts";
import type { Io } from "../framework/mod.ts";
import type { HeaderSource } from "./header_source.ts";
import type { View } from "./views.ts";

/** The languages that the environment asks for, best first. */
function wantedLanguages(): string[] {
  const names = ["LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG"];
  return names.map((name) => Deno.env.get(name)).find(Boolean)?.split(":") ?? [];
}

/** Prints each operand's headers. An operand that fails prints nothing, and the rest go on. */
export function printHeaders(
  source: HeaderSource,
  view: View,
  io: Io,
  verbose: boolean,
): Promise<void> {
  const languages = wantedLanguages();
  return io.each(source.operands, async (operand) => {
    const { name, headers, expand } = await source.select(operand);
    let text = "";
    try {
      for (const header of headers) text += await view(header, { languages, verbose, expand });
    } catch (error) {
      if (error instanceof RpmkitError) error.place ??= { file: name };
      throw error;
    }
    io.out(text);
  });
}
