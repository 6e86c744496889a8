import { type Diagnostic, type Place, readText, RpmkitError } from "../base/mod.ts";
import type { CallFrame } from "./arguments.ts";
import { createBuiltins } from "./builtins/mod.ts";
import {
  createDefinition,
  type DefinitionOptions,
  type MacroDefinition,
  type NativeMacro,
} from "./definition.ts";
import { Expander } from "./expander.ts";
import { evaluate } from "./expression/evaluate.ts";
import { formatValue, truthOf, type Value } from "./expression/value.ts";
import { MacroLimitError } from "./limits.ts";
import type { LuaRuntime } from "./lua/runtime.ts";
import { scanMacroFile } from "./macro_file.ts";
import { MacroTable } from "./macro_table.ts";
import {
  illegalName,
  isMacroName,
  type ParsedDefinition,
  parseDefinition,
} from "./parse_definition.ts";
import { type MacroPolicy, mayRead } from "./policy.ts";
import { COLON } from "./scan.ts";
import {
  findUnknown,
  makeMarker,
  markerIndex,
  maskUnknown,
  type UnknownReason,
} from "./unknown.ts";

type LuaSession = ReturnType<LuaRuntime["createSession"]>;

/** Thrown where Lua is needed before it is loaded. {@link MacroContext.withLayer} catches it. */
export class LuaNeeded extends Error {
  override message = "Lua is not loaded: run this work through MacroContext.withLayer";
}

/**
 * A set of macros, and the means to expand text with them.
 *
 * ```ts
 * const macros = new MacroContext();
 * macros.define("greet() Hello, %1");
 * await macros.withLayer((layer) => layer.expand("%greet world")); // "Hello, world"
 * ```
 */
export class MacroContext {
  /** The line being expanded: the origin of definitions made there, and the place of errors. */
  place?: Place;
  /** Called for each defined macro that an expansion meets. */
  onUse?: (definition: MacroDefinition) => void;
  /** While this holds an unknown marker, whatever is defined or undefined becomes unknown. */
  uncertain?: string;
  policy: MacroPolicy;
  /** What `%{echo:}`, `%{warn:}` and the like have said in this layer. */
  readonly diagnostics: Diagnostic[] = [];
  /** The names that were left in the text because no macro had them. */
  readonly undefinedMacros: Set<string> = new Set();
  /** Lua's global variables, applied before each chunk runs. */
  readonly luaGlobals: Map<string, Parameters<LuaSession["setGlobal"]>[1]>;
  /** The running expansion, for built-ins. */
  readonly expander: Expander = new Expander(this);
  readonly #table: MacroTable;
  readonly #reasons: UnknownReason[];
  /** Shared by all layers, so that Lua is loaded once. */
  readonly #lua: { runtime?: LuaRuntime; loading?: Promise<LuaRuntime> };
  #session?: LuaSession;
  readonly #luaApplied = new Map<string, string>();

  /** Makes a context that holds the built-ins and `%nil`. Only {@link layer} passes a `parent`. */
  constructor(policy: Partial<MacroPolicy> = {}, parent?: MacroContext) {
    const { exec = false, readable = [], env = {}, cwd, git } = policy;
    this.policy = { exec, readable: [...readable], env, cwd, git };
    this.luaGlobals = new Map(parent?.luaGlobals);
    this.#table = parent ? parent.#table.copy() : new MacroTable();
    this.#reasons = parent ? [...parent.#reasons] : [];
    this.#lua = parent ? parent.#lua : {};
    if (parent) return;
    this.set("nil", "");
    for (const [name, builtin] of Object.entries(createBuiltins())) {
      this.#table.set(name, createDefinition(name, "<builtin>", { builtin }));
    }
  }

  /** A child with the same macros, made in constant time. Nothing done in it shows here. */
  layer(): MacroContext {
    const layer = new MacroContext(this.policy, this);
    layer.place = this.place;
    return layer;
  }

  /**
   * Runs `work` on a fresh layer. If it turns out to need Lua, that is loaded and the work is run
   * again on another layer. `hint` is the text to be expanded: it saves the second run.
   */
  async withLayer<T>(
    work: (layer: MacroContext) => T,
    { hint }: { hint?: string } = {},
  ): Promise<T> {
    // Programs must not run twice, so with exec there can be no second attempt.
    if (this.policy.exec || hint?.includes("%{lua")) await this.loadLua();
    for (;;) {
      const layer = this.layer();
      try {
        return work(layer);
      } catch (error) {
        if (!(error instanceof LuaNeeded) || this.#lua.runtime) throw error;
      } finally {
        layer.close();
      }
      await this.loadLua();
    }
  }

  /** Makes Lua available to this context and all that are related to it. */
  async loadLua(): Promise<void> {
    this.#lua.loading ??= import("./lua/runtime.ts").then(({ loadLua }) => loadLua());
    this.#lua.runtime = await this.#lua.loading;
  }

  /** Frees this layer's Lua state. The macros stay, and later Lua code gets a new state. */
  close(): void {
    this.#session?.close();
    this.#session = undefined;
    this.#luaApplied.clear();
  }

  /** This layer's Lua state, made on first use, with {@link luaGlobals} up to date. */
  #luaSession(): LuaSession {
    if (!this.#lua.runtime) throw new LuaNeeded();
    const session = this.#session ??= this.#lua.runtime.createSession(this);
    for (const [name, value] of this.luaGlobals) {
      // A value that has not changed is not set again, which would undo what Lua did to it.
      const state = JSON.stringify(value);
      if (this.#luaApplied.get(name) === state) continue;
      this.#luaApplied.set(name, state);
      session.setGlobal(name, value);
    }
    return session;
  }

  /** Runs Lua code, with the running macro's options and arguments, and returns its output. */
  runLua(code: string): string {
    const { frame } = this;
    return this.#luaSession().run(code, {
      name: frame?.name ?? "<lua>",
      options: frame && Object.fromEntries(frame.options),
      args: frame?.args,
    });
  }

  /** The innermost running parametric macro. */
  get frame(): CallFrame | undefined {
    return this.expander.frame;
  }

  /** A macro's top definition. */
  lookup(name: string): MacroDefinition | undefined {
    // The names of automatic macros begin with # * - or a digit, which all sort before the colon.
    return name.charCodeAt(0) < COLON
      ? this.expander.frame?.automatic(name)
      : this.#table.get(name);
  }

  /** Whether a macro has a definition. See `lookup(name).unknown` for whether that is certain. */
  isDefined(name: string): boolean {
    return this.lookup(name) !== undefined;
  }

  /** A macro's definitions, from the one in force to the oldest. */
  definitions(name: string): MacroDefinition[] {
    const stack: MacroDefinition[] = [];
    for (let macro = this.lookup(name); macro; macro = macro.previous) stack.push(macro);
    return stack;
  }

  /** The names of all macros, sorted. */
  names(): string[] {
    return this.#table.names();
  }

  /** Defines a global macro from `NAME(OPTIONS) BODY`, as `--define` does. */
  define(definition: string, origin: Place | undefined = this.place): void {
    try {
      this.addParsed(parseDefinition(definition), { origin });
    } catch (error) {
      throw placed(error, origin);
    }
  }

  /** Adds a definition that was read from text. */
  addParsed(parsed: ParsedDefinition, { origin = this.place, level }: DefinitionOptions): void {
    const { name, body, options, raw } = parsed;
    this.set(name, body, { options, raw, origin, level });
    if (parsed.cramped) {
      this.report("warning", `Macro %${name} needs a space before its body`, origin);
    }
  }

  /** Pushes a definition whose body is taken as it is, with no unescaping. */
  set(name: string, body: string, given: DefinitionOptions = {}): void {
    this.expander.keep(body);
    const previous = this.#changeable(name);
    const origin = given.origin ?? this.place;
    if (given.level) this.frame?.locals.push(name);
    if (this.uncertain) {
      const unknown = previous && !previous.unknown ? undefined : this.uncertain;
      given = { ...given, native: undefined, unknown, doubt: this.uncertain };
      body = this.uncertain;
    }
    this.#table.set(name, createDefinition(name, body, given, previous, origin));
  }

  /** Defines a macro in TypeScript. With `options` (getopt letters, "" or "-") it is parametric. */
  defineNative(name: string, native: NativeMacro, given: string | DefinitionOptions = {}): void {
    const more = typeof given === "string" ? { options: given } : given;
    this.set(name, "<native>", { ...more, native });
  }

  /** Removes a macro's top definition, if it has one. */
  undefine(name: string): void {
    const top = this.#changeable(name);
    if (!top) return;
    // If the top definition may never have been made, the one below may be the one that goes.
    const marker = this.uncertain ?? (top.previous && top.doubt);
    if (!this.uncertain) this.pop(name);
    if (marker) this.markUnknown(name, marker);
  }

  /** Removes a macro's top definition with no checks, at the end of its scope. */
  pop(name: string): void {
    this.#table.set(name, this.#table.get(name)?.previous);
  }

  #changeable(name: string): MacroDefinition | undefined {
    if (!isMacroName(name)) throw placed(illegalName(name), this.place);
    const top = this.#table.get(name);
    if (!top?.builtin) return top;
    throw new RpmkitError(`Macro %${name} is a built-in: choose another name`, {
      place: this.place,
    });
  }

  /** Defines the macros of a macro file. Each bad definition is a warning; returns their count. */
  loadMacroFile(text: string, file: string): number {
    let failures = 0;
    scanMacroFile(text, (definition, line) => {
      try {
        this.define(definition, { file, line });
      } catch (error) {
        if (!(error instanceof RpmkitError)) throw error;
        this.report("warning", error.message, { file, line });
        failures++;
      }
    });
    return failures;
  }

  /** Reads a text file, if the policy allows it. */
  readFile(path: string): string {
    if (mayRead(this.policy, path)) return this.expander.keep(readText(path));
    throw new RpmkitError(
      `Cannot read ${path}: it is outside the folders of the spec, its sources and the macros. ` +
        "Pass --exec to allow it",
      { place: this.place },
    );
  }

  /** Expands all macros in a text. */
  expand(text: string): string {
    if (!text.includes("%")) return text;
    try {
      return this.expander.expandQuoting(text, false);
    } catch (error) {
      throw placed(error, this.place);
    }
  }

  /** Expands a macro with these arguments, which are neither split nor expanded. */
  call(name: string, args: readonly string[] = []): string {
    const macro = this.lookup(name);
    try {
      if (!macro) throw new RpmkitError(`Macro %${name} is not defined`);
      this.onUse?.(macro);
      return this.expander.call(macro, args);
    } catch (error) {
      throw placed(error, this.place);
    }
  }

  /** An expression's value. With `expand` its terms may hold macros, as in `%[…]`. */
  evaluateExpression(text: string, { expand = false } = {}): string {
    return formatValue(this.#evaluate(text, expand));
  }

  /** Whether an already expanded expression is true, as for `%if`; or an unknown marker. */
  evaluateCondition(text: string): boolean | string {
    return truthOf(this.#evaluate(text, false));
  }

  #evaluate(text: string, expand: boolean): Value {
    try {
      return evaluate(this, text, expand);
    } catch (error) {
      throw placed(error, this.place);
    }
  }

  /** Records a message for the user, unless the code that says it may not run at all. */
  report(level: Diagnostic["level"], message: string, place: Place | undefined = this.place): void {
    if (!this.uncertain) this.diagnostics.push({ level, message: maskUnknown(message), place });
  }

  /** A marker for a value that cannot be computed. `reason` is a clause: `it runs "date"`. */
  unknown(reason: string): string {
    return makeMarker(this.#reasons.push({ reason, place: this.place }) - 1);
  }

  /** Makes both a macro's value and whether it is defined unknown. */
  markUnknown(name: string, marker: string): void {
    const previous = this.#changeable(name);
    const unknown = findUnknown(marker) ?? marker;
    const given = { unknown, doubt: unknown, options: previous?.options, origin: this.place };
    this.#table.set(name, createDefinition(name, unknown, given, previous));
  }

  /**
   * Runs work that rpm might or might not run, as the unknown `marker` decides. What it defines
   * becomes unknown. If it fails, the result is undefined.
   */
  perhaps<T>(marker: string, work: () => T): T | undefined {
    const outer = this.uncertain;
    this.uncertain = marker;
    try {
      return work();
    } catch (error) {
      if (!(error instanceof RpmkitError) || error instanceof MacroLimitError) throw error;
      return undefined;
    } finally {
      this.uncertain = outer;
    }
  }

  /** The error for asking for `what`, whose value `text` is partly unknown. */
  explainUnknown(text: string, what: string): RpmkitError {
    const marker = findUnknown(text);
    const found = marker ? this.#reasons[markerIndex(marker)] : undefined;
    const reason = found?.reason ?? "it depends on a program";
    return new RpmkitError(`Cannot compute ${what}: ${reason}. Pass --exec to allow it`, {
      place: found?.place ?? this.place,
    });
  }
}

function placed(error: unknown, place?: Place): unknown {
  if (error instanceof RpmkitError) error.place ??= place;
  return error;
}
