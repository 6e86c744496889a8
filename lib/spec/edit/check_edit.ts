import { maskUnknown } from "../../macro/mod.ts";
import type { SpecTag } from "../evaluate/mod.ts";
import type { SpecText } from "../text/mod.ts";
import { SpecDocument } from "./spec_document.ts";

/** Evaluates a new text under the document's macros. */
export function reopen(document: SpecDocument, text: SpecText): Promise<SpecDocument> {
  return SpecDocument.open(text, document.macros);
}

/** The text without these lines. */
export function withoutLines(text: SpecText, lines: number[]): SpecText {
  return [...new Set(lines)].sort((a, b) => b - a)
    .reduce((rest, line) => rest.replaceLines(line, line, []), text);
}

/** Expands text with the macros as the spec leaves them. */
export async function expandIn({ spec }: SpecDocument, text: string): Promise<string> {
  return text.includes("%") ? await spec.macros.withLayer((layer) => layer.expand(text)) : text;
}

/** Refuses an edit that changed the sections, or any tag but those that it was `meant` to. */
export function checkRestUnchanged(
  before: SpecDocument,
  after: SpecDocument,
  meant: (tag: SpecTag) => boolean,
): void {
  const [old, now] = [before, after].map(({ spec }) => [
    ...spec.tags.filter((tag) => !meant(tag)).map((it) => `${it.tag}: ${maskUnknown(it.value)}`),
    ...spec.sections.map(({ name }) => `%${name}`),
  ]);
  const other = old.find((it, i) => it !== now[i]) ?? now[old.length];
  if (other) throw before.error(`The edit would also change "${other}". Make it by hand`);
}
