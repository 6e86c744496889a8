import { RpmkitError } from "../../base/mod.ts";
import { LineState } from "../evaluate/mod.ts";
import { expandIn, reopen } from "./check_edit.ts";
import type { SpecDocument } from "./spec_document.ts";
import { ambiguous } from "./spec_layout.ts";
import { macroBodyAt } from "./trace_value.ts";
import { replaceSpan } from "./value_splices.ts";

/** The one line on which `keyword` defines `name`, if there is any. */
function definingLine(document: SpecDocument, keyword: string, name: string): number | undefined {
  if (!/^\w+$/.test(name)) throw new RpmkitError(`"${name}" is not a macro name`);
  const pattern = new RegExp(`^(?!\\s*(#|%dnl\\b)).*%${keyword}\\s+${name}(?!\\w)`);
  const lines = document.text.lines.flatMap((text, i) => pattern.test(text) ? [i + 1] : []);
  if (lines.length > 1 || document.spec.active[lines[0] - 1] === LineState.skipped) {
    throw ambiguous(document, name, lines);
  }
  return lines[0];
}

/** Sets the body of a `%global` or `%define`. A new one goes above the first line of code. */
export async function setMacro(
  document: SpecDocument,
  name: string,
  body: string,
): Promise<SpecDocument> {
  const { text } = document;
  const line = definingLine(document, "(global|define)", name);
  const old = line === undefined ? undefined : macroBodyAt(document, name, line);
  if (line && !old) throw document.error(`%${name} has options or several lines`, line);
  // The comments that open a file stay first, and those of its first line stay with that line.
  const code = text.lines.findIndex((it) => !/^\s*(#|$)/.test(it));
  const top = text.lines.slice(0, code).findLastIndex((it) => it.trim() === "") + 2;
  const edited = await reopen(
    document,
    old
      ? text.splice(replaceSpan(document, old, body))
      : text.insertLines(top, [`%global ${name} ${body}`]),
  );
  const holds = /[%\\]/.test(body)
    ? edited.spec.macros.isDefined(name)
    : await expandIn(edited, `%{${name}}`) === body;
  if (holds) return edited;
  throw document.error(`%${name} would not become ${body}: something else defines it`, line);
}

/** Switches the default of a `%bcond`, `%bcond_with` or `%bcond_without`. */
export async function setBcond(
  document: SpecDocument,
  name: string,
  on: boolean,
): Promise<SpecDocument> {
  const line = definingLine(document, "bcond(_with|_without)?", name);
  if (!line) throw document.error(`There is no %bcond ${name}`);
  const written = document.text.lines[line - 1];
  const switched = written
    .replace(/%bcond_with(?:out)?(?=\s)/, on ? "%bcond_without" : "%bcond_with")
    .replace(/^(\s*%bcond\s+\w+\s+).*/, (_, head) => head + Number(on));
  const edited = await reopen(document, document.text.replaceLines(line, line, [switched]));
  if (await expandIn(edited, `%{with ${name}}`) === String(Number(on))) return edited;
  throw document.error(`Something else keeps ${name} ${on ? "off" : "on"}`, line);
}
