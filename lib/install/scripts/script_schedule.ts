import { type Header, Tag } from "../../header/mod.ts";
import type { Element } from "../element.ts";
import {
  type ScriptCall,
  type ScriptletKind,
  scriptletOf,
  type Trigger,
  type TriggerEvent,
} from "./script.ts";
import { matchingPaths, TriggerIndex, withMatchingFolder } from "./trigger_index.ts";

/** File triggers from this priority up run before the package's scriptlet, and others after it. */
const EARLY_PRIORITY = 100_000;

/** An installed package: its database row and header. */
export interface InstalledHeader {
  number: number;
  header: Header;
}

function scriptlet(header: Header, kind: ScriptletKind, count: number): ScriptCall[] {
  const script = scriptletOf(header, kind);
  return script ? [{ script, args: [count] }] : [];
}

function around(fileTriggers: ScriptCall[], middle: ScriptCall[]): ScriptCall[] {
  const isEarly = ({ script }: ScriptCall) => (script as Trigger).priority >= EARLY_PRIORITY;
  return [...fileTriggers.filter(isEarly), ...middle, ...fileTriggers.filter((it) => !isEarly(it))];
}

function isUpgradedAway({ header, replacedBy }: Element): boolean {
  return replacedBy?.header.string(Tag.NAME) === header.string(Tag.NAME);
}

/** Which scripts are due at each point of a transaction, and their arguments. It runs nothing. */
export class ScriptSchedule {
  readonly #index: TriggerIndex;
  readonly #rows: Map<number | undefined, Header>;
  /** The elements that were carried out, with their headers as the database has or had them. */
  readonly #done = new Map<Element, Header>();

  constructor(readonly elements: readonly Element[], installed: readonly InstalledHeader[]) {
    const rows = installed.toSorted((a, b) => a.number - b.number);
    this.#rows = new Map(rows.map(({ number, header }) => [number, header]));
    this.#index = new TriggerIndex([...this.#rows.values()]);
  }

  /** An element's `%pretrans` or `%preuntrans`. */
  opening(element: Element): ScriptCall[] {
    const { header, action } = element;
    return action === "install"
      ? scriptlet(header, "pretrans", this.#index.count(header) + 1)
      : scriptlet(header, "preuntrans", this.#remaining(element));
  }

  /** The `%transfiletriggerun` for these erases. */
  beforeErases(erases: readonly Element[]): ScriptCall[] {
    const going = erases.map((it) => this.#stored(it));
    return [
      ...this.#setOffByAll("un", going),
      ...erases.flatMap((it) => this.#heldForAll("un", this.#stored(it), this.#remaining(it))),
    ];
  }

  beforeInstall({ header }: Element): ScriptCall[] {
    const count = this.#index.count(header);
    return [
      ...this.#index.setOffBy(header, "prein", count),
      ...this.#index.heldBy(header, "prein", count),
      ...scriptlet(header, "pre", count + 1),
    ];
  }

  /** From here on the package counts as installed. */
  afterInstall(element: Element, header: Header = element.header): ScriptCall[] {
    const index = this.#index;
    index.headers.push(header);
    this.#done.set(element, header);
    const count = index.count(header);
    return around(
      [...index.setOffByFiles(header, "in", count), ...index.heldForFiles(header, "in", count)],
      [
        ...scriptlet(header, "post", count),
        ...index.setOffBy(header, "in", count),
        ...index.heldBy(header, "in", count),
      ],
    );
  }

  beforeErase(element: Element): ScriptCall[] {
    const [index, header] = [this.#index, this.#stored(element)];
    const count = index.count(header) - 1;
    return around(
      [...index.heldForFiles(header, "un", count), ...index.setOffByFiles(header, "un", count)],
      [
        ...index.heldBy(header, "un", count),
        ...index.setOffBy(header, "un", count),
        ...scriptlet(header, "preun", count),
      ],
    );
  }

  /** After these calls the package counts as gone. */
  afterErase(element: Element): ScriptCall[] {
    const [index, header] = [this.#index, this.#stored(element)];
    const count = index.count(header) - 1;
    const calls = around(index.setOffByFiles(header, "postun", count), [
      ...scriptlet(header, "postun", count),
      ...index.setOffBy(header, "postun", count),
    ]);
    const at = index.headers.indexOf(header);
    if (at >= 0) index.headers.splice(at, 1);
    this.#done.set(element, header);
    return calls;
  }

  /** `%posttrans`, `%postuntrans` and the transaction file triggers of what was carried out. */
  closing(): ScriptCall[] {
    const index = this.#index;
    const upgrades = new Set(this.elements.filter(isUpgradedAway).map((it) => it.replacedBy));
    const added = [...this.#done].filter(([{ action }]) => action === "install")
      .map(([it, header]) => ({ header, count: index.count(header) + Number(upgrades.has(it)) }));
    const gone = [...this.#done].filter(([{ action }]) => action === "erase").map(([, it]) => it);
    return [
      ...added.flatMap(({ header, count }) => scriptlet(header, "posttrans", count)),
      ...gone.flatMap((header) => scriptlet(header, "postuntrans", index.count(header))),
      ...this.#setOffByAll("in", added.map(({ header }) => header)),
      ...index.triggers("transfiletrigger", "postun")
        .filter((script) => gone.some((header) => matchingPaths(script, header).length > 0))
        .map((script) => ({ script, args: [index.count(script.header)], input: [] })),
      ...added.flatMap(({ header, count }) => this.#heldForAll("in", header, count)),
    ];
  }

  /** Every call of a transaction in which nothing fails. It uses the schedule up. */
  all(): ScriptCall[] {
    return [
      ...this.elements.flatMap((it) => this.opening(it)),
      ...this.beforeErases(this.elements.filter(({ action }) => action === "erase")),
      ...this.elements.flatMap((it) =>
        it.action === "install"
          ? [...this.beforeInstall(it), ...this.afterInstall(it)]
          : [...this.beforeErase(it), ...this.afterErase(it)]
      ),
      ...this.closing(),
    ];
  }

  #stored(element: Element): Header {
    return this.#rows.get(element.number) ?? element.header;
  }

  #remaining(erase: Element): number {
    return this.#index.count(erase.header) - 1 + Number(isUpgradedAway(erase));
  }

  /** The transaction file triggers that these packages set off in the other installed ones. */
  #setOffByAll(event: TriggerEvent, headers: Header[]): ScriptCall[] {
    const owners = this.#index.headers.filter((it) => !headers.includes(it));
    return this.#index.triggers("transfiletrigger", event, owners)
      .flatMap((script) => this.#withFiles(script, headers, this.#index.count(script.header)));
  }

  #heldForAll(event: TriggerEvent, header: Header, count: number): ScriptCall[] {
    return this.#index.triggers("transfiletrigger", event, [header])
      .flatMap((script) => this.#withFiles(script, this.#index.headers, count));
  }

  #withFiles(script: Trigger, headers: Header[], count: number): ScriptCall[] {
    const input = withMatchingFolder(script, headers).flatMap((it) => matchingPaths(script, it));
    return input.length ? [{ script, args: [count], input }] : [];
  }
}
