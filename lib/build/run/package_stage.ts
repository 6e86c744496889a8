import { dirname, join, relative } from "@std/path";
import { fileError } from "../../base/mod.ts";
import type { MacroContext } from "../../macro/mod.ts";
import { removeTree } from "./build_folders.ts";

/** Holds packages in hidden folders beside their places, until all of them are complete. */
export class PackageStage implements Disposable {
  readonly #folders: string[] = [];
  readonly #moves: { from: string; to: string }[] = [];

  /** Runs `write` with the folder that a macro names replaced, and gives the files that it made. */
  async add(macros: MacroContext, name: string, write: () => Promise<string[]>): Promise<string[]> {
    const dir = macros.expand(`%{${name}}`);
    let hidden: string;
    try {
      Deno.mkdirSync(dir, { recursive: true });
      hidden = Deno.makeTempDirSync({ dir, prefix: ".buildrpm-" });
    } catch (error) {
      throw fileError(error, "write packages here", dir);
    }
    this.#folders.push(hidden);
    macros.set(name, hidden.replaceAll("%", "%%"));
    const paths = await write().finally(() => macros.pop(name));
    this.#moves.push(...paths.map((from) => ({ from, to: join(dir, relative(hidden, from)) })));
    return paths;
  }

  /** Moves each package to its place. */
  commit(): string[] {
    for (const { to } of this.#moves) Deno.mkdirSync(dirname(to), { recursive: true });
    return this.#moves.map(({ from, to }) => {
      Deno.renameSync(from, to);
      return to;
    });
  }

  [Symbol.dispose](): void {
    this.#folders.forEach(removeTree);
  }
}
