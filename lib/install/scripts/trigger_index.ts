import { filePaths, type Header, Tag } from "../../header/mod.ts";
import { type Dependency, rangesOverlap, Sense } from "../../requirement/mod.ts";
import { nameOf } from "../plan/identity.ts";
import { PRESENT_STATES } from "../plan/provider_index.ts";
import {
  type ScriptCall,
  type Trigger,
  type TriggerEvent,
  type TriggerFamily,
  triggersOf,
} from "./script.ts";

/** A condition names a package, never what it provides, but its range is tested on the provides. */
function meets(header: Header, condition: Dependency): boolean {
  if (condition.name !== nameOf(header)) return false;
  const range = {
    ...condition,
    flags: condition.flags & (Sense.LESS | Sense.GREATER | Sense.EQUAL),
  };
  return !range.version ||
    header.dependencies("provides").some((it) =>
      it.name === range.name && rangesOverlap(it, range)
    );
}

/** The files of a package that are present and start with one of a trigger's prefixes. */
export function matchingPaths({ conditions }: Trigger, header: Header): string[] {
  const states = header.numbers(Tag.FILESTATES);
  return filePaths(header).filter((path, index) =>
    conditions.some(({ name }) => path.startsWith(name)) &&
    PRESENT_STATES.includes(states[index] ?? 0)
  );
}

/** Of many packages, rpm looks only at those with a file in a folder that matches a prefix. */
export function withMatchingFolder({ conditions }: Trigger, headers: readonly Header[]): Header[] {
  return headers.filter((header) =>
    header.strings(Tag.DIRNAMES).some((folder) =>
      conditions.some(({ name }) => folder.startsWith(name))
    )
  );
}

/** The packages that are installed at one moment of a transaction, and their triggers. */
export class TriggerIndex {
  /** In the order of the database. */
  readonly headers: Header[];
  readonly #triggers = new Map<string, WeakMap<Header, Trigger[]>>();

  constructor(headers: readonly Header[]) {
    this.headers = [...headers];
  }

  /** How many installed packages have this one's name. */
  count(header: Header): number {
    const name = nameOf(header);
    return this.headers.filter((it) => nameOf(it) === name).length;
  }

  /** The triggers of some packages, the highest priority first. */
  triggers(family: TriggerFamily, event: TriggerEvent, owners = this.headers): Trigger[] {
    const known = this.#triggers.get(family + event) ?? new WeakMap<Header, Trigger[]>();
    this.#triggers.set(family + event, known);
    return owners.flatMap((owner) => {
      if (!known.has(owner)) known.set(owner, triggersOf(owner, family, event));
      return known.get(owner)!;
    }).sort((a, b) => b.priority - a.priority);
  }

  /** The triggers that a package sets off: one at most in each installed package. */
  setOffBy(header: Header, event: TriggerEvent, remaining: number): ScriptCall[] {
    const done = new Set<Header>();
    return this.triggers("trigger", event)
      .filter((it) => it.conditions.some((condition) => meets(header, condition)))
      .filter((it) => !done.has(it.header) && done.add(it.header))
      .map((script) => ({ script, args: [this.count(script.header), remaining] }));
  }

  /** A package's own triggers that the installed packages set off, by their targets' names. */
  heldBy(header: Header, event: TriggerEvent, remaining: number): ScriptCall[] {
    const triggers = this.triggers("trigger", event, [header]);
    const calls = new Map<Trigger, ScriptCall>();
    const names = new Set(header.strings(Tag.TRIGGERNAME));
    for (const name of triggers.length ? names : []) {
      for (const target of this.headers.filter((it) => nameOf(it) === name)) {
        const script = triggers.find((it) => it.conditions.some((one) => meets(target, one)));
        if (!script || calls.has(script)) continue;
        calls.set(script, { script, args: [remaining, this.count(target)] });
      }
    }
    return [...calls.values()];
  }

  /** The file triggers that a package's files set off. What an erase leaves behind is left out. */
  setOffByFiles(header: Header, event: TriggerEvent, remaining: number): ScriptCall[] {
    return this.triggers("filetrigger", event).flatMap((script) => {
      let input = matchingPaths(script, header);
      if (event !== "in" && input.length > 0) {
        const others = this.headers.filter((it) => it !== header);
        const kept = new Set(others.flatMap((it) => matchingPaths(script, it)));
        input = input.filter((path) => !kept.has(path));
      }
      return input.length ? [{ script, args: [this.count(script.header), remaining], input }] : [];
    });
  }

  /** A package's own file triggers that the installed files set off. */
  heldForFiles(header: Header, event: TriggerEvent, remaining: number): ScriptCall[] {
    return this.triggers("filetrigger", event, [header]).flatMap((script) => {
      const targets = withMatchingFolder(script, this.headers)
        .filter((it) => event !== "in" || it !== header);
      const input = targets.flatMap((it) => matchingPaths(script, it));
      return input.length ? [{ script, args: [remaining, this.count(targets[0])], input }] : [];
    });
  }
}
