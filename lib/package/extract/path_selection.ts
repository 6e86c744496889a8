import { globToRegExp } from "../../base/mod.ts";
import type { FileInfo } from "../../header/mod.ts";
import { memberName, type PayloadEntry } from "../payload/mod.ts";

/** Paths or globs that choose files, each with all that lies under it. None chooses every file. */
export class PathSelection {
  readonly #patterns: { given: string; name: string; glob: RegExp; used: boolean }[];

  constructor(patterns: readonly string[] = []) {
    this.#patterns = patterns.map((given) => {
      const name = memberName(given).replace(/\/+$/, "");
      return { given, name, glob: globToRegExp(name), used: false };
    });
  }

  get isEverything(): boolean {
    return this.#patterns.length === 0;
  }

  /** The patterns that have chosen nothing so far. */
  get unmatched(): string[] {
    return this.#patterns.filter(({ used }) => !used).map(({ given }) => given);
  }

  /** The chosen ones among an entry's names. */
  namesOf(entry: PayloadEntry): FileInfo[] {
    const files = entry.links.map(({ file }) => file);
    return this.isEverything ? files : files.filter(({ path }) => this.#matches(path));
  }

  #matches(path: string): boolean {
    const name = memberName(path);
    const lineage = ["", name, ...[...name.matchAll(/\//g)].map((at) => name.slice(0, at.index))];
    const matching = this.#patterns.filter((pattern) =>
      lineage.some((part) => part === pattern.name || pattern.glob.test(part))
    );
    for (const pattern of matching) pattern.used = true;
    return matching.length > 0;
  }
}
