import { type Header, Tag } from "../../header/mod.ts";
import { type Dependency, Sense } from "../../requirement/mod.ts";

const SCRIPTLET_TAGS = {
  pretrans: "PRETRANS",
  pre: "PREIN",
  post: "POSTIN",
  posttrans: "POSTTRANS",
  preuntrans: "PREUNTRANS",
  preun: "PREUN",
  postun: "POSTUN",
  postuntrans: "POSTUNTRANS",
  verify: "VERIFYSCRIPT",
} as const;

const EVENT_FLAGS = {
  prein: Sense.TRIGGERPREIN,
  in: Sense.TRIGGERIN,
  un: Sense.TRIGGERUN,
  postun: Sense.TRIGGERPOSTUN,
} as const;

const DEFAULT_PRIORITY = 1_000_000;

export type ScriptletKind = keyof typeof SCRIPTLET_TAGS;
export type TriggerEvent = keyof typeof EVENT_FLAGS;
export type TriggerFamily = "trigger" | "filetrigger" | "transfiletrigger";

/** A scriptlet, or the code of a trigger. */
export interface Script {
  /** The package that holds it. */
  header: Header;
  /** The section's name: `post`, `filetriggerin`. */
  kind: string;
  /** The interpreter and its arguments. */
  program: readonly string[];
  body: string;
  /** 1 asks for macro expansion (`-e`), and 2 for query format expansion (`-q`). */
  flags: number;
}

/** A script, and the package names or path prefixes that set it off. */
export interface Trigger extends Script {
  conditions: Dependency[];
  priority: number;
}

/** One run of a script. */
export interface ScriptCall {
  script: Script;
  args: number[];
  /** The paths that a file trigger reads. */
  input?: string[];
}

/** Whether the embedded Lua runs a script. */
export function isLua({ program }: Script): boolean {
  return program[0] === "<lua>";
}

/** A script as messages name it: `%post(hello-1-1.noarch)`. */
export function scriptLabel({ header, kind }: Script): string {
  const [name, version, release, arch] = [Tag.NAME, Tag.VERSION, Tag.RELEASE, Tag.ARCH]
    .map((tag) => header.string(tag));
  const epoch = header.has(Tag.EPOCH) ? `${header.number(Tag.EPOCH)}:` : "";
  return `%${kind}(${name}-${epoch}${version}-${release}${arch ? `.${arch}` : ""})`;
}

/** A package's scriptlet, if it has that one. */
export function scriptletOf(header: Header, kind: ScriptletKind): Script | undefined {
  const tag = SCRIPTLET_TAGS[kind];
  const body = header.string(Tag[tag]) ?? "";
  const program = header.strings(Tag[`${tag}PROG`]);
  if (body === "" && program.length === 0) return undefined;
  const flags = header.number(Tag[`${tag}FLAGS`]) ?? 0;
  return { header, kind, body, flags, program: program.length ? program : ["/bin/sh"] };
}

/** A package's triggers of one family for one event, in the header's order. */
export function triggersOf(header: Header, family: TriggerFamily, event: TriggerEvent): Trigger[] {
  const tag = family.toUpperCase() as Uppercase<TriggerFamily>;
  if (!header.has(Tag[`${tag}SCRIPTS`])) return [];
  const conditions = header.dependencies(family);
  const scriptOf = header.numbers(Tag[`${tag}INDEX`]);
  const priorities = tag === "TRIGGER" ? [] : header.numbers(Tag[`${tag}PRIORITIES`]);
  return header.strings(Tag[`${tag}SCRIPTS`]).map((body, index) => ({
    header,
    kind: family + event,
    body,
    program: [header.strings(Tag[`${tag}SCRIPTPROG`])[index] || "/bin/sh"],
    flags: header.numbers(Tag[`${tag}SCRIPTFLAGS`])[index] ?? 0,
    priority: (priorities[index] ?? DEFAULT_PRIORITY) | 0,
    conditions: conditions.filter((it, at) =>
      scriptOf[at] === index && it.flags & EVENT_FLAGS[event]
    ),
  })).filter((trigger) => trigger.conditions.length > 0);
}
