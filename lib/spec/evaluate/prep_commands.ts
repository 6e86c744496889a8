import { quoteWord } from "../../base/mod.ts";
import { hasUnknown } from "../../macro/mod.ts";
import type { SpecSource } from "./evaluated_spec.ts";
import { parseArguments, splitWords } from "./section_arguments.ts";
import type { SpecDraft } from "./spec_draft.ts";

const COMMAND = /^[ \t]*%(setup|patch)(\d*)(?=[ \t]|$)/;
const COMPRESSED = /\.(gz|bz2|xz|lzma|lz|zst|Z|zip|7z)$/;

function quoteIfNeeded(word: string): string {
  return /[\s'"`$&|;<>()*?\\]/.test(word) ? quoteWord(word) : word;
}

function tool({ macros }: SpecDraft, name: string): string {
  return macros.isDefined(`__${name}`) ? macros.expand(`%{__${name}}`) : name;
}

/** The path of a source. rpm lets a query go on without it, and so does this. */
function pathOf(draft: SpecDraft, kind: SpecSource["kind"], number: string): string {
  if (!/^\d+$/.test(number)) throw draft.error(`"${number}" is not a ${kind} number`);
  const macro = `${kind.toUpperCase()}${Number(number)}`;
  if (draft.macros.isDefined(macro)) return draft.macros.expand(`%{${macro}}`);
  if (draft.source.opaque) return draft.source.opaque;
  draft.warn(`There is no ${kind} number ${number}`);
  return `%{${macro}}`;
}

function setup(draft: SpecDraft, words: string[]): string[] {
  const { macros } = draft;
  const { options } = parseArguments("setup", words, "a:b:cCDn:Tq");
  const name = options.n?.at(-1) ?? macros.expand("%{NAME}-%{VERSION}");
  macros.set("buildsubdir", name);
  const folder = quoteWord(name);
  const unpack = (number: string, into = "") => [
    `${tool(draft, "rpmuncompress")} -x ${into}${options.q ? "" : "-v "}` +
    quoteWord(pathOf(draft, "source", number)),
    "STATUS=$?",
    "if [ $STATUS -ne 0 ]; then",
    "  exit $STATUS",
    "fi",
  ];
  const lines = [`cd ${quoteWord(macros.expand("%{builddir}"))}`];
  if (!options.D) lines.push(`rm -rf ${folder}`);
  for (const number of options.b ?? []) lines.push(...unpack(number));
  if (options.c) lines.push(`${tool(draft, "mkdir")} -p ${folder}`, `cd ${folder}`);
  if (!options.T && !options.c) {
    lines.push(
      ...unpack("0", options.C ? `-C ${/^[\w.+~^/-]+$/.test(name) ? name : folder} ` : ""),
    );
  }
  if (options.C && options.T && !options.c) lines.push(`${tool(draft, "mkdir")} -p ${folder}`);
  if (!options.c) lines.push(`cd ${folder}`);
  else if (!options.T) lines.push(...unpack("0"));
  for (const number of options.a ?? []) lines.push(...unpack(number));
  if (macros.isDefined("_fixperms")) lines.push(macros.expand("%{_fixperms} ."));
  return [...lines, ""];
}

function patch(draft: SpecDraft, given: string[]): string[] {
  const { options, words } = parseArguments("patch", given, "b:d:EF:o:p:P:Rz:Z");
  const numbers = [...options.P ?? [], ...words];
  if (numbers.length === 0) throw draft.error("%patch needs a patch number, as in %patch 0");
  const option = (prefix: string, values?: string[]) => values ? ` ${prefix}${values.at(-1)}` : "";
  const fuzz = options.F?.at(-1) ?? draft.macros.expand("%{?_default_patch_fuzz}");
  const command = `${tool(draft, "patch")} ${draft.macros.expand("%{?_default_patch_flags}")}` +
    ` -p${options.p?.at(-1) ?? 0} ` + option("-b --suffix ", options.b ?? options.z).trimStart() +
    (fuzz === "" ? "" : ` --fuzz=${fuzz}`) + option("-d ", options.d) + option("-o ", options.o) +
    option("-R", options.R) + option("-E", options.E) + option("-Z", options.Z);
  return [
    ...numbers.flatMap((number) => {
      const path = pathOf(draft, "patch", number);
      const apply = COMPRESSED.test(path)
        ? `{ ${tool(draft, "rpmuncompress")} ${
          quoteIfNeeded(path)
        } || echo patch_fail ; } | ${command}`
        : `${command} < ${quoteIfNeeded(path)}`;
      return [
        `echo "Patch #${Number(number)} (${path.slice(path.lastIndexOf("/") + 1)}):"`,
        apply,
        "",
      ];
    }),
    "",
  ];
}

/** The shell lines for a `%setup` or `%patch` line of `%prep`; undefined for any other line. */
export function expandPrepCommand(draft: SpecDraft, text: string): string[] | undefined {
  const match = COMMAND.exec(text);
  if (!match || (match[1] === "setup" && match[2] !== "")) return undefined;
  if (match[2] !== "") throw draft.error(`%patchN is obsolete. Write %patch ${match[2]}`);
  if (hasUnknown(text)) {
    if (match[1] === "setup") draft.macros.markUnknown("buildsubdir", text);
    return undefined;
  }
  return (match[1] === "setup" ? setup : patch)(draft, splitWords(text.slice(match[0].length)));
}
