import { hasUnknown, maskUnknown } from "../../macro/mod.ts";
import { LineState, type SpecSource } from "../evaluate/mod.ts";
import { checkRestUnchanged, expandIn, reopen, withoutLines } from "./check_edit.ts";
import { insertTag, TagName } from "./edit_tags.ts";
import type { SpecDocument } from "./spec_document.ts";
import { ambiguous, lastTextLine, readTagLine, unconditionalLine } from "./spec_layout.ts";

type Kind = SpecSource["kind"];

const PATCH_CALL = /^\s*%patch(?=\d|\s)/;
const APPLIES_ALL =
  /^\s*%\{?(?:(?:forge)?autosetup\b(?!.*\s-\w*N)|autopatch(?:\s+-(?:[vq]|p\s*\d+))*\s*$)/;
const UNPACKS = /^\s*%\{?(\w*setup\w*|goprep|autopatch)\b/;

function sourcesOf({ spec }: SpecDocument, kind: Kind): SpecSource[] {
  return spec.sources.filter((it) => it.kind === kind);
}

function summary(sources: SpecSource[]): string {
  return sources.map(({ number, url }) => `${number} ${maskUnknown(url)}`).sort().join("\n");
}

/** How many lines of the evaluated `%prep` name the patch's file. */
function uses({ spec }: SpecDocument, { fileName }: SpecSource): number {
  return (spec.scripts.prep ?? []).filter(({ text }) =>
    !/^\s*#/.test(text) && text.split(/[\s'";]+/).some((word) => word.endsWith(`/${fileName}`))
  ).length;
}

/** The written lines of `%prep` that match, in every branch. */
function prepLines({ spec, text }: SpecDocument, pattern: RegExp): number[] {
  const prep = spec.sections.find(({ name }) => name === "prep");
  return text.lines.flatMap((written, i) =>
    prep && i >= prep.line && i < prep.lastLine && pattern.test(written) ? [i + 1] : []
  );
}

/** Declares a source with a number that is free in every branch. */
function declare(
  document: SpecDocument,
  kind: Kind,
  url: string,
  numbered: boolean,
): Promise<SpecDocument> {
  const { text, spec } = document;
  const list = spec.sections.findLast(({ name }) => name === `${kind}list`);
  if (list) {
    const last = unconditionalLine(
      document,
      list,
      lastTextLine(document, list.line, list.lastLine),
    );
    return reopen(document, text.insertLines(last + 1, [url]));
  }
  const written = text.lines.flatMap((it) => readTagLine(it) ?? []).filter(({ tag }) =>
    tag === kind
  );
  const highest = Math.max(
    written.reduce((top, { digits }) => digits ? Math.max(top, Number(digits)) : top + 1, -1),
    ...sourcesOf(document, kind).map(({ number }) => number),
  );
  const style = written.at(-1)?.digits;
  const width = style?.startsWith("0") ? style.length : 1;
  const digits = style === "" && !numbered ? "" : String(highest + 1).padStart(width, "0");
  return insertTag(document, new TagName((kind === "patch" ? "Patch" : "Source") + digits, 0), url);
}

/** Adds the `%patch` call after the last one, else after the sources are unpacked. */
async function wire(document: SpecDocument, patch: SpecSource): Promise<SpecDocument> {
  const prep = document.spec.sections.find(({ name }) => name === "prep");
  if (!prep) throw document.error("There is no %prep to apply the patch in. Add one first");
  const calls = prepLines(document, PATCH_CALL);
  const unpacks = prepLines(document, UNPACKS);
  if (prepLines(document, APPLIES_ALL).length > 0) throw ambiguous(document, "%patch", unpacks);
  const anchor = calls.at(-1) ?? unpacks.at(-1) ?? lastTextLine(document, prep.line, prep.lastLine);
  const model = document.text.lines[(calls.at(-1) ?? 0) - 1] ?? "";
  const flag = /-P\s*/.exec(model)?.[0] ?? (/%patch\s+\d/.test(model) ? "" : "-P ");
  const after = unconditionalLine(document, prep, anchor);
  const call = `%patch ${flag}${patch.number} -p1`;
  const edited = await reopen(document, document.text.insertLines(after + 1, [call]));
  if (after >= anchor && uses(edited, patch) > 0) return edited;
  throw document.error("Found no place in %prep to apply the patch. Add it by hand", anchor);
}

/** Adds a source, or a patch and what applies it, unless the spec has it. */
export async function addSourceFile(
  document: SpecDocument,
  kind: Kind,
  url: string,
): Promise<SpecDocument> {
  const old = sourcesOf(document, kind);
  const expanded = await expandIn(document, url);
  const isIt = (it: SpecSource): boolean =>
    it.url === expanded || it.fileName === expanded ||
    readTagLine(document.text.lines[it.line - 1])?.value === url;
  if (old.some(isIt)) return document;
  const automatic = prepLines(document, APPLIES_ALL)
    .some((line) => document.spec.active[line - 1] !== LineState.skipped);
  let edited = await declare(document, kind, url, kind === "patch" && !automatic);
  const now = sourcesOf(edited, kind);
  const added = now.find((it) => !old.some(({ number }) => number === it.number));
  if (!added || summary(now.filter((it) => it !== added)) !== summary(old)) {
    throw document.error(`Found no place for the ${kind} that keeps the others' numbers`);
  }
  const twin = old.find(({ fileName }) => fileName === added.fileName);
  if (twin) throw document.error(`Another ${kind} is named ${twin.fileName}`, twin.line);
  if (kind === "patch" && !automatic && uses(edited, added) === 0) {
    edited = await wire(edited, added);
  }
  checkRestUnchanged(document, edited, ({ tag }) => tag === kind);
  return edited;
}

/** Removes a patch, by number, name or URL, and the `%patch` calls for it alone. */
export async function removePatch(document: SpecDocument, which: string): Promise<SpecDocument> {
  const old = sourcesOf(document, "patch");
  const wanted = await expandIn(document, which);
  const numeric = /^\d+$/.test(which);
  const found = old.filter(({ number, url, fileName }) =>
    numeric ? number === Number(which) : url === wanted || fileName === wanted
  );
  const [patch] = found;
  const skipped = document.text.lines.flatMap((text, i) => {
    const tag = document.spec.active[i] === LineState.skipped ? readTagLine(text) : undefined;
    const same = tag?.tag === "patch" && (`/${tag.value}`.endsWith(`/${which}`) ||
      tag.digits !== "" && Number(tag.digits) === (patch?.number ?? Number(which)));
    return same ? [i + 1] : [];
  });
  if (found.length > 1 || skipped.length > 0) {
    throw ambiguous(document, `patch ${which}`, [...found.map(({ line }) => line), ...skipped]);
  }
  if (!patch) {
    if (!old.some(({ url }) => hasUnknown(url)) || numeric) return document;
    throw document.error(`Cannot tell whether ${which} is a patch. Use its number, or --exec`);
  }
  const calls = prepLines(document, PATCH_CALL).filter((line) => {
    const words = document.text.lines[line - 1].replace(/\s-[bdFopz]\s*\S+/g, "");
    const numbers = [...words.matchAll(/(?:\s|-P|%patch)(\d+)(?=\s|$)/g)].map((it) =>
      Number(it[1])
    );
    if (!numbers.includes(patch.number)) return false;
    if (numbers.length === 1) return true;
    throw document.error("This line applies other patches too. Edit it by hand", line);
  });
  const [use] = prepLines(document, new RegExp(`^[^#]*%\\{?(PATCH|P:)${patch.number}\\b`));
  if (use) throw document.error("This line uses the patch. Edit it by hand", use);
  const edited = await reopen(document, withoutLines(document.text, [patch.line, ...calls]));
  checkRestUnchanged(document, edited, ({ tag }) => tag === "patch");
  const shape = (sources: SpecSource[]): string =>
    // Numbers may shift only where nothing refers to them.
    prepLines(edited, /%patch|%\{?PATCH\d|%autopatch.*\s(-[mM]|\d)/).length > 0
      ? summary(sources)
      : sources.map(({ url }) => maskUnknown(url)).join("\n");
  const rest = old.filter((it) => it !== patch);
  if (shape(sourcesOf(edited, "patch")) === shape(rest) && uses(edited, patch) === 0) return edited;
  throw document.error("Removing the patch would disturb others. Edit it by hand", patch.line);
}
