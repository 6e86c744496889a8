import { RpmkitError } from "../../lib/base/mod.ts";
import { type Header, type QueryOptions, Tag } from "../../lib/header/mod.ts";
import type { Io } from "../framework/mod.ts";
import type { HeaderSource } from "./header_source.ts";
import type { View } from "./views.ts";

/** How headers are printed, besides the view. */
export interface Printing {
  verbose: boolean;
  /** Holds all output back, to put the latest installation first. */
  latestFirst: boolean;
  /** For `:expand` on a header that has no macros of its own. */
  expand?: QueryOptions["expand"];
}

/** The languages that the environment asks for, best first. */
function wantedLanguages(): string[] {
  const names = ["LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG"];
  return names.map((name) => Deno.env.get(name)).find(Boolean)?.split(":") ?? [];
}

/** Prints operands' headers. */
export interface HeaderPrinter {
  /** An operand that fails prints nothing. */
  print(operand: string): Promise<void>;
  /** Prints what was held back. */
  finish(): void;
}

/** Prints the headers of a source's operands in a view. */
export function headerPrinter(
  source: HeaderSource,
  view: View,
  io: Io,
  { verbose, latestFirst, expand }: Printing,
): HeaderPrinter {
  const languages = wantedLanguages();
  const held: { time: number; text: string }[] = [];
  const hold = (header: Header, text: string): number =>
    held.push({ time: header.number(Tag.INSTALLTIME) ?? 0, text });

  async function print(source: HeaderSource, operand: string): Promise<void> {
    const found = await source.select(operand);
    if ("operands" in found) return await io.each(found.operands, (one) => print(found, one));
    const options = { languages, verbose, expand: found.expand ?? expand };
    const texts: string[] = [];
    try {
      for (const header of found.headers) texts.push(await view(header, options));
    } catch (error) {
      if (error instanceof RpmkitError) error.place ??= { file: found.name };
      throw error;
    }
    if (latestFirst) found.headers.forEach((header, i) => hold(header, texts[i]));
    else for (const text of texts) io.out(text);
  }

  return {
    print: (operand) => print(source, operand),
    finish() {
      held.sort((a, b) => b.time - a.time || Number(a.text < b.text) - Number(a.text > b.text));
      for (const { text } of held) io.out(text);
    },
  };
}
