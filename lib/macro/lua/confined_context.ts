import { cleanText, readAll, reasonOf, RpmkitError } from "../../base/mod.ts";
import type { MacroDefinition } from "../definition.ts";
import { MacroContext } from "../macro_context.ts";
import { hasUnknown } from "../unknown.ts";
import type { LuaValue } from "./machine.ts";
import type { LuaSession } from "./runtime.ts";
import type { LuaSystem } from "./system.ts";

/** The world of a {@link ConfinedContext}. */
export interface Confinement {
  system: LuaSystem;
  env: Record<string, string>;
  /** Takes what Lua writes to standard output (1) or error (2). */
  output(fd: number, text: string): void;
}

/**
 * Macros whose Lua may do anything, but only to another system's files and processes. `%{load:}`
 * and `%{exists:}` see that system too. `%(…)` starts no program, since it would run on this one.
 */
export class ConfinedContext extends MacroContext {
  #lua!: LuaSession;

  private constructor(parent: MacroContext, private readonly world: Confinement) {
    super({ env: world.env }, parent);
  }

  /** A layer over `parent`. */
  static async create(parent: MacroContext, world: Confinement): Promise<ConfinedContext> {
    const context = new ConfinedContext(parent, world);
    const runtime = await (await import("./runtime.ts")).loadLua();
    const policy = { exec: true, readable: [], env: world.env, cwd: "/" };
    context.#lua = runtime.createSession(context, { ...world, policy });
    return context;
  }

  /** Expands a text. A part that cannot be computed is an error. */
  expandFully(text: string): string {
    return this.#known(this.expand(text));
  }

  /** Sets some globals, and runs Lua code for its effects. */
  runProgram(code: string, globals: Record<string, LuaValue>): void {
    for (const [name, value] of Object.entries(globals)) this.#lua.setGlobal(name, value, true);
    this.#known(this.#lua.run(code));
  }

  override runLua(code: string): string {
    const { frame } = this;
    const options = frame && Object.fromEntries(frame.options);
    return this.#lua.run(code, { name: frame?.name, options, args: frame?.args });
  }

  override lookup(name: string): MacroDefinition | undefined {
    const macro = super.lookup(name);
    if (name !== "exists" || !macro?.builtin) return macro;
    const run = (_: MacroContext, [path]: string[]) => this.#exists(path) ? "1" : "0";
    return { ...macro, builtin: { takes: "arguments", run } };
  }

  override readFile(path: string): string {
    try {
      const file = this.world.system.openSync(`/${path}`, { read: true });
      try {
        return cleanText(readAll(file, path), path);
      } finally {
        file.close();
      }
    } catch (error) {
      throw new RpmkitError(`Cannot read ${path}: ${reasonOf(error)}`);
    }
  }

  override close(): void {
    this.#lua.close();
  }

  #exists(path: string): boolean {
    try {
      return path !== "" && Boolean(this.world.system.statSync(`/${path}`));
    } catch {
      return false;
    }
  }

  #known(text: string): string {
    if (!hasUnknown(text)) return text;
    const { message } = this.explainUnknown(text, "a macro inside the root");
    throw new RpmkitError(message.replace(/\. Pass --exec.*/, ""));
  }
}
