import { readText } from "../../base/mod.ts";
import { type RootTree, statusOf } from "./root_tree.ts";

function readIds(tree: RootTree, path: string): Map<string, number> {
  const ids = new Map<string, number>();
  const location = tree.locateTarget(path);
  if (!statusOf(location)?.isFile) return ids;
  for (const line of readText(location).split("\n")) {
    const [name, , id] = line.split(":");
    if (/^\d+$/.test(id ?? "") && !ids.has(name)) ids.set(name, Number(id));
  }
  return ids;
}

/** The users and groups of a root. Each file is read once, so make a new one after a scriptlet. */
export class Owners {
  readonly #tree: RootTree;
  readonly #warn: (message: string) => void;
  readonly #ids: { user?: Map<string, number>; group?: Map<string, number> } = {};
  readonly #missed = new Set<string>();

  constructor(tree: RootTree, warn: (message: string) => void = () => {}) {
    this.#tree = tree;
    this.#warn = warn;
  }

  /** A name's number, if the root has it. `root` is always 0. */
  find(kind: "user" | "group", name: string): number | undefined {
    if (name === "root") return 0;
    this.#ids[kind] ??= readIds(this.#tree, kind === "user" ? "/etc/passwd" : "/etc/group");
    return this.#ids[kind].get(name);
  }

  /** Like {@link find}, with one warning for each unknown name. */
  require(kind: "user" | "group", name: string): number | undefined {
    const id = this.find(kind, name);
    if (id === undefined && !this.#missed.has(`${kind} ${name}`)) {
      this.#missed.add(`${kind} ${name}`);
      this.#warn(`${kind} ${name} does not exist - using root`);
    }
    return id;
  }
}
