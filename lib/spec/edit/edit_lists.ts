import { RpmkitError } from "../../base/mod.ts";
import { hasUnknown, maskUnknown } from "../../macro/mod.ts";
import { formatDependency, parseDependencies } from "../../requirement/mod.ts";
import { ruleOfTag } from "../evaluate/preamble_tags.ts";
import { checkRestUnchanged, expandIn, reopen } from "./check_edit.ts";
import { insertTag, type TagName } from "./edit_tags.ts";
import type { SpecDocument } from "./spec_document.ts";
import type { Span } from "./trace_value.ts";

/** Splits a list as written into its items, each with its comparison. Macros stay whole. */
function itemsOf(list: string): (Span & { text: string })[] {
  const spans: Span[] = [];
  let joinNext = false;
  for (let at = 0; at < list.length; at++) {
    const start = at;
    for (let depth = 0; at < list.length && (depth > 0 || !/[\s,]/.test(list[at])); at++) {
      depth += Number("({[".includes(list[at])) - Number(")}]".includes(list[at]));
    }
    if (at === start) continue;
    const comparison = /^[<=>]+$/.test(list.slice(start, at));
    if (spans.length > 0 && (comparison || joinNext)) spans.at(-1)!.end = at;
    else spans.push({ start, end: at });
    joinNext = comparison;
  }
  return spans.map((span) => ({ ...span, text: list.slice(span.start, span.end) }));
}

/** The items of an expanded list, in one spelling. */
function normalItems(list: string): string[] {
  return itemsOf(list).map(({ text }) =>
    text.startsWith("(") && !hasUnknown(text)
      ? formatDependency(parseDependencies(text)[0])
      : maskUnknown(text).replace(/\s+/g, " ").replace(" == ", " = ")
  );
}

function listed(document: SpecDocument, name: TagName): string[] {
  const kind = ruleOfTag(name.tag)?.kind;
  if (kind !== "dependency" && kind !== "platforms") {
    throw new RpmkitError(`${name.spelled} is not a list. Use --set or --unset`);
  }
  return name.tags(document).flatMap(({ value }) => normalItems(value));
}

/** Whether `item` is `wanted`, or some version of a `wanted` that names none. */
function covers(item: string, wanted: string): boolean {
  return item === wanted || !wanted.includes(" ") && item.startsWith(`${wanted} `);
}

/** Adds each item that the tag lacks, on a line of its own. */
export async function addToList(
  document: SpecDocument,
  name: TagName,
  list: string,
): Promise<SpecDocument> {
  for (const { text } of itemsOf(list)) {
    const had = listed(document, name);
    const expanded = await expandIn(document, text);
    const wanted = normalItems(expanded);
    const present = hasUnknown(expanded) || wanted.length === 0
      ? name.lines(document).some(({ value }) => itemsOf(value).some((it) => it.text === text))
      : wanted.every((it) => had.some((item) => covers(item, it)));
    if (present) continue;
    const edited = await insertTag(document, name, text);
    checkRestUnchanged(document, edited, ({ tag }) => tag === name.tag);
    if (listed(edited, name).sort().join("\n") !== [...had, ...wanted].sort().join("\n")) {
      throw document.error(`Found no place where ${name.spelled}: ${text} holds. Add it by hand`);
    }
    document = edited;
  }
  return document;
}

/** Removes items from the tag's lines in every branch. A bare name matches any version. */
export async function removeFromList(
  document: SpecDocument,
  name: TagName,
  list: string,
): Promise<SpecDocument> {
  const wanted = normalItems(await expandIn(document, list)).filter((it) => !it.startsWith("<"));
  const goes = (item: string): boolean => wanted.some((it) => covers(item, it));
  const kept = listed(document, name).filter((item) => !goes(item));
  let { text } = document;
  for (const { line, head, value } of name.lines(document).reverse()) {
    let rest = value;
    for (const item of itemsOf(value).reverse()) {
      const meaning = normalItems(await expandIn(document, item.text));
      if (meaning.length === 0 || !meaning.every(goes)) continue;
      const tail = rest.slice(item.end).replace(/^[\s,]+/, "");
      rest = (rest.slice(0, item.start) + tail).replace(/[\s,]+$/, "");
    }
    if (rest !== value) text = text.replaceLines(line, line, rest ? [head + rest] : []);
  }
  const edited = await reopen(document, text);
  checkRestUnchanged(document, edited, ({ tag }) => tag === name.tag);
  if (listed(edited, name).join("\n") === kept.join("\n")) return edited;
  throw document.error(`${name.spelled}: ${list} comes from a macro or a file. Remove it there`);
}
