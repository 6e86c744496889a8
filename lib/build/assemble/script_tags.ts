import { resolve } from "@std/path";
import { readText } from "../../base/mod.ts";
import { type Header, Tag } from "../../header/mod.ts";
import type { MacroContext } from "../../macro/mod.ts";
import { parseSectionArguments, type SpecSection } from "../../spec/mod.ts";

const DEFAULT_TRIGGER_PRIORITY = 1_000_000;

const SCRIPTLET_TAGS = {
  pre: "PREIN",
  post: "POSTIN",
  preun: "PREUN",
  postun: "POSTUN",
  pretrans: "PRETRANS",
  posttrans: "POSTTRANS",
  preuntrans: "PREUNTRANS",
  postuntrans: "POSTUNTRANS",
  verifyscript: "VERIFYSCRIPT",
} as const;

function optionsOf({ name, arguments: words }: SpecSection): Record<string, string[] | undefined> {
  const end = words.findIndex((word) => word.startsWith("--"));
  return parseSectionArguments(name, end < 0 ? words : words.slice(0, end), "n:p:f:P:eqc").options;
}

/** A section's own text, and then that of its `-f` file with the macros expanded. */
function scriptOf(section: SpecSection, macros: MacroContext, buildDir: string): string {
  const body = section.body.map(({ text }) => text).join("\n").replace(/[ \t\r\n]+$/, "");
  const file = optionsOf(section).f?.at(-1);
  if (file === undefined) return body;
  return (body && `${body}\n`) + macros.expand(readText(resolve(buildDir, file)));
}

/** Adds what evaluation leaves out of a package's scripts: `-f` files, and the triggers' scripts. */
export function setScriptTags(
  header: Header,
  sections: readonly SpecSection[],
  macros: MacroContext,
  buildDir: string,
): void {
  for (const [name, tag] of Object.entries(SCRIPTLET_TAGS)) {
    // An interpreter with no arguments is stored as one string.
    const program = header.strings(Tag[`${tag}PROG`]);
    if (program.length === 1) header.set(Tag[`${tag}PROG`], program, "string");
    const section = sections.find((it) => it.name === name);
    if (section && optionsOf(section).f) header.set(Tag[tag], scriptOf(section, macros, buildDir));
  }
  for (const kind of ["TRIGGER", "FILETRIGGER", "TRANSFILETRIGGER"] as const) {
    const triggers = sections.filter(({ name }) => name.startsWith(kind.toLowerCase()));
    const options = triggers.map(optionsOf);
    header.set(Tag[`${kind}SCRIPTS`], triggers.map((it) => scriptOf(it, macros, buildDir)));
    header.set(Tag[`${kind}SCRIPTPROG`], options.map(({ p }) => p?.at(-1) ?? "/bin/sh"));
    const flags = options.map(({ e, q, c }) => (e ? 1 : 0) | (q ? 2 : 0) | (c ? 4 : 0));
    if (flags.some(Boolean)) header.set(Tag[`${kind}SCRIPTFLAGS`], flags);
    if (kind === "TRIGGER") continue;
    const priorities = options.map(({ P }) => Number(P?.at(-1) ?? DEFAULT_TRIGGER_PRIORITY));
    header.set(Tag[`${kind}PRIORITIES`], priorities);
  }
}
