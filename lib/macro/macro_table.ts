import type { MacroDefinition } from "./definition.ts";

/** Top definitions by name. Null hides a name that a lower shelf defines. */
type Entries = Map<string, MacroDefinition | null>;

interface Shelf {
  entries: Entries;
  below?: Shelf;
}

/** The definition stacks of all macros, with copies that cost nothing until they are written. */
export class MacroTable {
  #own: Entries = new Map();
  /** Entries that copies share, and that nobody writes any more. */
  #shared?: Shelf;

  get(name: string): MacroDefinition | undefined {
    let found = this.#own.get(name);
    for (let shelf = this.#shared; found === undefined && shelf; shelf = shelf.below) {
      found = shelf.entries.get(name);
    }
    return found ?? undefined;
  }

  /** Replaces a name's whole stack. */
  set(name: string, top: MacroDefinition | undefined): void {
    this.#own.set(name, top ?? null);
  }

  names(): string[] {
    const names = new Set(this.#own.keys());
    for (let shelf = this.#shared; shelf; shelf = shelf.below) {
      for (const name of shelf.entries.keys()) names.add(name);
    }
    return [...names].filter((name) => this.get(name)).sort();
  }

  /** A table with the same contents. Later changes to either do not show in the other. */
  copy(): MacroTable {
    if (this.#own.size > 0) {
      this.#shared = { entries: this.#own, below: this.#shared };
      this.#own = new Map();
    }
    const copy = new MacroTable();
    copy.#shared = this.#shared;
    return copy;
  }
}
