import { Tag } from "../../header/mod.ts";
import { hasUnknown } from "../../macro/mod.ts";
import { type DependencyKind, parseDependencies, Sense } from "../../requirement/mod.ts";
import { QUALIFIERS } from "./dependency_tags.ts";
import { type SectionArguments, splitWords } from "./section_arguments.ts";
import type { PackageDraft, SpecDraft } from "./spec_draft.ts";

/** Each plain scriptlet's tag, and the qualifier under which its interpreter is required. */
const SCRIPTLETS = {
  pre: ["PREIN", "pre"],
  post: ["POSTIN", "post"],
  preun: ["PREUN", "preun"],
  postun: ["POSTUN", "postun"],
  pretrans: ["PRETRANS", "pretrans"],
  posttrans: ["POSTTRANS", "posttrans"],
  preuntrans: ["PREUNTRANS", "preuntrans"],
  postuntrans: ["POSTUNTRANS", "postuntrans"],
  verifyscript: ["VERIFYSCRIPT", "verify"],
} as const;

const TRIGGER = /^(?:((?:trans)?filetrigger)(in|un|postun|)|(trigger)(prein|in|un|postun|))$/;
const TRIGGER_FLAGS: Record<string, number> = {
  "": Sense.TRIGGERIN,
  in: Sense.TRIGGERIN,
  un: Sense.TRIGGERUN,
  postun: Sense.TRIGGERPOSTUN,
  prein: Sense.TRIGGERPREIN,
};

/** A scriptlet's heading, for one package. */
export interface Scriptlet {
  name: string;
  options: SectionArguments["options"];
  /** What follows `--` in a trigger. */
  condition?: string;
  unknown?: string;
}

/** Whether a section is a trigger of any kind. */
export function isTrigger(name: string): boolean {
  return TRIGGER.test(name);
}

/** Whether a section is a scriptlet that is not a trigger. */
export function isScriptlet(name: string): name is keyof typeof SCRIPTLETS {
  return Object.hasOwn(SCRIPTLETS, name);
}

function requireInterpreter(
  draft: SpecDraft,
  target: PackageDraft,
  { options, unknown }: Scriptlet,
  flags: number,
): string[] {
  const words = splitWords(options.p?.at(-1) ?? "/bin/sh");
  const program = words[0] ?? "";
  if (program === "<lua>") target.needFeature("BuiltinLuaScripts", "4.2.2-1", unknown);
  else if (program[0] === "/" || hasUnknown(program)) {
    const name = unknown ?? program;
    target.depend("requires", { name, flags: flags | QUALIFIERS.interp, version: "" });
  } else throw draft.error(`A script's interpreter must be <lua> or begin with "/": ${program}`);
  if (words.length > 1) target.needFeature("ScriptletInterpreterArgs", "4.0.3-1", unknown);
  if (options.e || options.q) target.needFeature("ScriptletExpansion", "4.9.0-1", unknown);
  return words;
}

function addTrigger(draft: SpecDraft, target: PackageDraft, scriptlet: Scriptlet): void {
  const { name, options, condition = "", unknown } = scriptlet;
  const match = TRIGGER.exec(name)!;
  const kind = (match[1] ?? match[3]) as DependencyKind;
  const onFiles = kind !== "trigger";
  if (options.P && !onFiles) throw draft.error("Only file triggers take a priority");
  if (options.P && !/^-?\d+$/.test(options.P[0]) && !hasUnknown(options.P[0])) {
    throw draft.error(`A priority must be a number: ${options.P[0]}`);
  }
  if (requireInterpreter(draft, target, scriptlet, 0).length > 1) {
    throw draft.error("A trigger's interpreter cannot have arguments");
  }
  const index =
    draft.sections.filter((it) =>
      it.package === target.index && isTrigger(it.name) && it.name.startsWith(kind)
    ).length - 1;
  const conditions = unknown !== undefined || hasUnknown(condition)
    ? [{ name: unknown ?? condition, flags: 0, version: "" }]
    : parseDependencies(condition, { kind });
  for (const { name, flags, version } of conditions) {
    const when = TRIGGER_FLAGS[match[2] ?? match[4]];
    target.depend(kind, { name, version, flags: flags | when, index });
  }
}

/** Acts on a scriptlet's or trigger's heading. Gives the tag that takes the script, if one does. */
export function openScriptlet(
  draft: SpecDraft,
  target: PackageDraft,
  scriptlet: Scriptlet,
): number | undefined {
  const { name, options, unknown } = scriptlet;
  if (!isScriptlet(name)) return void addTrigger(draft, target, scriptlet);
  if (options.P) throw draft.error("Only file triggers take a priority");
  const [stem, qualifier] = SCRIPTLETS[name];
  const earlier = target.text(Tag[`${stem}PROG`]);
  if (earlier !== undefined && unknown === undefined && !hasUnknown(earlier)) {
    throw draft.error(`Second %${name} for package ${target.name}`);
  }
  const words = requireInterpreter(draft, target, scriptlet, QUALIFIERS[qualifier]);
  target.values.set(Tag[`${stem}PROG`], unknown ?? words);
  const flags = (options.e ? 1 : 0) | (options.q ? 2 : 0) | (options.c ? 4 : 0);
  if (flags !== 0) target.values.set(Tag[`${stem}FLAGS`], unknown ?? flags);
  return Tag[stem];
}
