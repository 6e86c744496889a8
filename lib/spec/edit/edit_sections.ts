import { LineState, type SpecSection } from "../evaluate/mod.ts";
import { checkRestUnchanged, reopen } from "./check_edit.ts";
import type { SpecDocument } from "./spec_document.ts";
import { ambiguous, conditionalDepths } from "./spec_layout.ts";

const BUILD_STEPS = ["prep", "generate_buildrequires", "conf", "build", "install", "check"];

function findSections({ spec }: SpecDocument, name: string, index: number): SpecSection[] {
  return spec.sections.filter((it) => it.name === name && (it.package ?? index) === index);
}

/** The last line of the body, before the blanks and conditionals that lead to the next section. */
function bodyEnd(document: SpecDocument, section: SpecSection): number {
  const { text: { lines }, spec: { active } } = document;
  const depths = conditionalDepths(document);
  const base = depths[section.line];
  let end = section.line;
  for (let line = end + 1; line <= section.lastLine && depths[line] >= base; line++) {
    const text = lines[line - 1] ?? "";
    if (depths[line] === base && /^\s*%el(se|if)/.test(text)) break;
    const heading = /^\s*%(package|description|files|check|pre|post)(un|trans)?\b/.test(text);
    if (heading && active[line - 1] === LineState.skipped) break;
    if (depths[line] === base && text.trim() !== "") end = line;
  }
  return end;
}

/** Adds a missing section: a build step in its order, any other before the file lists. */
async function addSection(
  document: SpecDocument,
  name: string,
  index: number,
  body: string[],
): Promise<SpecDocument> {
  const { text, spec } = document;
  const step = BUILD_STEPS.indexOf(name);
  const later = [...step < 0 ? [] : BUILD_STEPS.slice(step + 1), "files", "changelog"];
  const next = spec.sections.find((it) => name !== "changelog" && later.includes(it.name));
  const depths = conditionalDepths(document);
  const before = next ? depths.slice(0, next.line).lastIndexOf(0) + 1 : text.lines.length + 1;
  const owner = index > 0 && step < 0 ? ` -n ${spec.packages[index].name}` : "";
  const lines = [`%${name}${owner}`, ...body];
  const edited = await reopen(
    document,
    text.insertLines(before, next ? [...lines, ""] : ["", ...lines]),
  );
  const added = findSections(edited, name, index).length;
  if (added === 1 && edited.spec.sections.length === spec.sections.length + 1) return edited;
  throw document.error(`Cannot add %${name}: it is no section, or the text starts another`);
}

/** Replaces a section's body, or appends lines that it does not hold yet. */
export async function editSection(
  document: SpecDocument,
  spelled: string,
  index: number,
  content: string,
  append: boolean,
): Promise<SpecDocument> {
  const name = spelled.replace(/^%/, "").toLowerCase();
  if (name === "package" || name === "preamble") {
    throw document.error("Edit tags with --set or --add");
  }
  const { text, spec } = document;
  const body = content.trim() === "" ? [] : content.trimEnd().split("\n");
  const found = findSections(document, name, index);
  const [section] = found;
  const heading = section ? text.lines[section.line - 1].trim() : `%${name}`;
  const others = text.lines.flatMap((it, i) =>
    spec.active[i] === LineState.skipped && it.trim() === heading ? [i + 1] : []
  );
  if (found.length > 1 || others.length > 0) {
    throw ambiguous(document, `%${name}`, [...found.map(({ line }) => line), ...others]);
  }
  if (!section) return addSection(document, name, index, body);
  if (!heading.toLowerCase().startsWith(`%${name}`)) {
    throw document.error(`%${name} comes from a macro or a file. Edit it there`, section.line);
  }
  const end = bodyEnd(document, section);
  const old = text.lines.slice(section.line, end);
  if (append && `\n${old.join("\n")}\n`.includes(`\n${body.join("\n")}\n`)) return document;
  const edited = await reopen(
    document,
    text.replaceLines(append ? end + 1 : section.line + 1, end, body),
  );
  checkRestUnchanged(document, edited, () => false);
  return edited;
}
