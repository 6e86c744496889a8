import { filePaths, type Header, Tag } from "../../header/mod.ts";
import {
  type Dependency,
  isRich,
  parseRichDependency,
  rangesOverlap,
  richLeaves,
  satisfies,
} from "../../requirement/mod.ts";
import { addTo, identityOf } from "./identity.ts";

/** The FILESTATES of files that are there: normal, and on a shared file system. */
export const PRESENT_STATES = [0, 3];

/** Packages by what they provide, files included. Each index is built on first use. */
export class ProviderIndex {
  #provides?: Map<string, [Header, Dependency][]>;
  #files?: Map<string, Header[]>;

  constructor(readonly headers: readonly Header[]) {}

  #named(name: string): [Header, Dependency][] {
    if (!this.#provides) {
      this.#provides = new Map();
      for (const header of this.headers) {
        const provides = header.dependencies("provides");
        const self = identityOf(header);
        const all = provides.some((it) => it.name === self.name) ? provides : [...provides, self];
        for (const provide of all) addTo(this.#provides, provide.name, [header, provide]);
      }
    }
    const found = this.#provides.get(name) ?? [];
    if (!name.startsWith("/")) return found;
    const file = { name, flags: 0, version: "" };
    return [...this.#owners(name).map((it): [Header, Dependency] => [it, file]), ...found];
  }

  #owners(path: string): Header[] {
    if (!this.#files) {
      const files = this.#files = new Map<string, Header[]>();
      for (const header of this.headers) {
        const states = header.numbers(Tag.FILESTATES);
        filePaths(header).forEach((file, i) => {
          if (PRESENT_STATES.includes(states[i] ?? 0)) addTo(files, file, header);
        });
      }
    }
    return this.#files.get(path) ?? [];
  }

  /** The packages that meet a plain dependency. */
  providersOf(dependency: Dependency): Header[] {
    const found = this.#named(dependency.name).filter(([, it]) => rangesOverlap(it, dependency));
    return [...new Set(found.map(([header]) => header))];
  }

  /** Whether a plain or rich dependency is true of the packages that `counts` accepts. */
  satisfies(dependency: Dependency, counts: (header: Header) => boolean = () => true): boolean {
    // `with` and `without` ask about several names of one package, so each has one growing list.
    const lists = new Map<Header, Dependency[]>();
    const byName = new Map<string, Dependency[][]>();
    for (const { name } of leavesOf(dependency)) {
      if (byName.has(name)) continue;
      const found = this.#named(name).filter(([header]) => counts(header));
      for (const [header, provide] of found) addTo(lists, header, provide);
      byName.set(name, found.map(([header]) => lists.get(header)!));
    }
    return satisfies(dependency, (name) => byName.get(name) ?? []);
  }
}

/** The plain dependencies that a dependency mentions. */
export function leavesOf(dependency: Dependency): Dependency[] {
  return isRich(dependency) ? richLeaves(parseRichDependency(dependency.name)) : [dependency];
}
