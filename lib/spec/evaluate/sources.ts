import { hasUnknown } from "../../macro/mod.ts";
import type { SpecLine, SpecSource } from "./evaluated_spec.ts";
import type { SpecDraft } from "./spec_draft.ts";

type Kind = SpecSource["kind"];

const LUA_NAMES = { source: ["sources", "source_nums"], patch: ["patches", "patch_nums"] };

/** What follows the last slash, and within that the last `=`, as in `get?file=a.tar`. */
function fileNameOf(url: string): string {
  const slash = url.lastIndexOf("/");
  return slash < 0 ? url : url.slice(Math.max(slash, url.lastIndexOf("=")) + 1);
}

/** Gives Lua its empty lists of sources and patches. */
export function resetSourceLists({ macros }: SpecDraft): void {
  for (const name of Object.values(LUA_NAMES).flat()) macros.luaGlobals.set(name, []);
}

/** Declares a source or patch, with the macros and Lua values that name it. */
export function addSource(
  draft: SpecDraft,
  kind: Kind,
  digits: string,
  url: string,
  { line, lastLine, included, unknown }: SpecLine,
): void {
  const { macros } = draft;
  const numbered = digits !== "";
  const highest = draft.highest[kind];
  // After an entry that may not be there, the next free number is unknown.
  const doubt = typeof highest === "string" && !numbered ? highest : undefined;
  const number = numbered ? Number(digits) : typeof highest === "number" ? highest + 1 : draft
    .sources.reduce((next, it) => it.kind === kind ? Math.max(next, it.number + 1) : next, 0);
  if (number >= 0xffffffff) throw draft.error(`The ${kind} number ${digits} is too large`);
  const twin = draft.numbered[kind].get(number);
  if (twin && (twin.unknown ?? unknown) === undefined && typeof highest === "number") {
    throw draft.error(`The ${kind} number ${number} is already used on line ${twin.line}`);
  }
  if (typeof highest === "number") draft.highest[kind] = unknown ?? Math.max(highest, number);
  const fileName = hasUnknown(url) ? url : fileNameOf(url);
  const source = {
    kind,
    number,
    numbered,
    url,
    fileName,
    excluded: false,
    line,
    lastLine,
    included,
    unknown,
  };
  draft.sources.push(source);
  if (!twin) draft.numbered[kind].set(number, source);

  const path = `${macros.expand("%{_sourcedir}").replace(/\/+$/, "")}/${fileName}`;
  const stem = kind.toUpperCase();
  macros.set(`${stem}${number}`, doubt ?? path);
  macros.set(`${stem}URL${number}`, doubt ?? url);
  const [paths, numbers] = LUA_NAMES[kind];
  const add = (name: string, item: string | number) =>
    (macros.luaGlobals.get(name) as (string | number)[]).push(item);
  add(paths, unknown ?? path);
  add(numbers, unknown ?? doubt ?? number);
}

/** Expands the macros that were defined only after a source used them, as rpm does. */
export function finishSources(draft: SpecDraft): void {
  for (const source of draft.sources) {
    if (!source.url.includes("%")) continue;
    source.url = draft.macros.expand(source.url);
    source.fileName = hasUnknown(source.url) ? source.url : draft.macros.expand(source.fileName);
    const macro = /%\{?([A-Za-z_]\w+)/.exec(source.url.replace(/%([0-9A-F]{2}|\d[a-f])/g, ""));
    if (macro) draft.warn(`The ${source.kind} uses %${macro[1]}, which is not defined`, source);
  }
}

/** Acts on NoSource or NoPatch. */
export function excludeSources(draft: SpecDraft, kind: Kind, value: string): number[] {
  return value.split(/[ \t,]+/).filter(Boolean).map((word) => {
    if (!/^\d+$/.test(word)) throw draft.error(`"${word}" is not a ${kind} number`);
    const source = draft.numbered[kind].get(Number(word));
    if (!source) throw draft.error(`There is no ${kind} number ${word}`);
    source.excluded = true;
    return source.number;
  });
}
