import { encodeText, RpmkitError } from "../../base/mod.ts";
import type { MacroContext } from "../macro_context.ts";
import { MacroLimitError } from "../limits.ts";
import { type MacroPolicy, mayRead, visibleEnv } from "../policy.ts";
import { findUnknown, hasUnknown } from "../unknown.ts";
import type { LuaValue, Machine } from "./machine.ts";
import { macroCalls } from "./macro_calls.ts";
import { hostSystem, type LuaSystem } from "./system.ts";
import { type HostCalls, SystemCalls } from "./system_calls.ts";

/** Without `exec`, the time that all the Lua of one session may take. */
export const MAX_LUA_MILLISECONDS = 5000;
/** Without `exec`, the memory that it may take. */
export const MAX_LUA_BYTES = 256 << 20;
/** Without `exec`, the characters that it may write to standard output and error. */
export const MAX_LUA_MESSAGES = 16 << 20;
/** How many compiled files a runtime keeps. */
const MAX_COMPILED_FILES = 256;

/** Departures from the usual session. */
export interface SessionOptions {
  /** The files and processes that Lua sees. This machine's by default. */
  system?: LuaSystem;
  maxMilliseconds?: number;
  /** What Lua may do, where that differs from what its context's macros may. */
  policy?: MacroPolicy;
  /** Takes what Lua writes to standard output (1) or error (2), in place of the diagnostics. */
  output?: (fd: number, text: string) => void;
}

/** The macro call that a chunk serves. */
export interface ChunkOptions {
  name?: string;
  options?: Record<string, string>;
  args?: readonly string[];
}

/** The names that a chunk's text sets as macros, and those it may assign as globals. */
const SET_MACRO =
  /\brpm\.(?:un)?define\s*(?:\(\s*)?["'](\w+)(?=[\s(]|["']\s*\))|\bmacros(?:\.(\w+)|\[["'](\w+)["']\])\s*=(?!=)/g;
const SET_GLOBAL = /(?<![\w.]|local\s{1,9})[A-Za-z_]\w*(?=\s*=(?!=))/g;

/** One Lua state, whose globals all the macros of a context share. */
export class LuaSession {
  readonly #files: SystemCalls;
  readonly #calls: HostCalls;
  /** For each running chunk, outermost first, the marker of the first unknown thing it met. */
  readonly #running: (string | undefined)[] = [];
  /** The engine's error behind the latest failed call, and what Lua was told of it. */
  #cause?: { message: string; error: RpmkitError };
  /** What unwound the interpreter's stack, and so ended the session. */
  #ended?: unknown;
  /** Markers are not bytes, so Lua holds a number for each. */
  readonly #kept: string[] = [""];
  /** The globals last set from outside, as JSON. Setting the same again leaves Lua's changes. */
  readonly #globals = new Map<string, string>();
  #started = false;
  #written = 0;
  #spent = 0;
  #since = 0;

  constructor(
    private readonly machine: Machine,
    private readonly context: MacroContext,
    private readonly options: SessionOptions,
    private readonly compiled: Map<string, Uint8Array>,
    private release?: () => void,
  ) {
    const { exec, cwd } = this.#policy;
    const limit = options.maxMilliseconds ?? MAX_LUA_MILLISECONDS;
    this.#files = new SystemCalls(options.system ?? hostSystem(), {
      exec,
      cwd,
      env: visibleEnv(this.#policy),
      mayRead: (path) => mayRead(this.#policy, path),
      refuse: (reason) => this.#refuse(reason),
      output: options.output ?? ((_fd, text) => this.#report(text)),
    });
    this.#calls = macroCalls(context, {
      read: (text) => this.#read(text),
      marker: () => this.#running.findLast((marker) => marker),
    });
    const tick = () => {
      if (!exec && this.#elapsed() > limit) this.#exceed(`ran for over ${limit / 1000} s`);
    };
    machine.owner = {
      streams: this.#files.streams,
      call: (name, args) => (tick(), this.#serve(name, args)),
      tick,
      grow: (bytes) => {
        if (!exec && bytes > MAX_LUA_BYTES) this.#exceed(`needs over ${MAX_LUA_BYTES >> 20} MiB`);
      },
    };
    if (!exec) machine.watchLoops();
  }

  /** Runs a chunk, and gives what it printed and returned, or an unknown marker. */
  run(code: string, { name = "<lua>", options = {}, args = [] }: ChunkOptions = {}): string {
    const depth = this.#running.push(undefined);
    if (depth === 1) this.#since = performance.now();
    try {
      if (!this.#started) this.#start();
      this.#read(this.context.uncertain ?? "");
      if (/\b(?:arg|opt)\b|\.\.\./.test(code)) {
        this.#read([...Object.values(options), ...args].join(" "));
      }
      const [ok, result] = this.#enter("run", code, name, options, [...args]);
      const marker = this.#running.at(-1);
      if (marker) return this.#spread(marker, code);
      if (!ok) throw this.#failure(String(result));
      return String(result);
    } finally {
      if (depth === 1) this.#spent = this.#elapsed();
      this.#running.pop();
    }
  }

  /** Sets a global to a copy of a value. Reading it is unknown if any text in it is. */
  setGlobal(name: string, value: LuaValue, evenIfSame = false): void {
    const form = JSON.stringify(value);
    if (!evenIfSame && this.#globals.get(name) === form) return;
    this.#globals.set(name, form);
    const unknown = [value].flat().find((item) => typeof item === "string" && hasUnknown(item));
    this.#enter("set", name, value, unknown && this.#keep(unknown as string));
  }

  /** Frees the state. */
  close(): void {
    this.#ended = new RpmkitError("Lua has been closed");
    this.#files.close();
    this.release?.();
    this.release = undefined;
  }

  get #policy(): MacroPolicy {
    return this.options.policy ?? this.context.policy;
  }

  #start(): void {
    this.#started = true;
    const { context } = this;
    const folder = context.expand("%{getconfdir}");
    const modules = context.expand("%{?_rpmluadir}") || `${folder}/lua`;
    const seed = Math.floor(Math.random() * 2 ** 52);
    const [ok, message] = this.#enter(
      "start",
      !this.#policy.exec,
      modules,
      `${folder}/init.lua`,
      seed,
    );
    if (!ok) throw this.#failure(String(message));
  }

  #enter(...args: LuaValue[]): LuaValue[] {
    if (this.#ended) throw this.#ended;
    try {
      return this.machine.enter(...args);
    } catch (error) {
      const crashed = error instanceof RangeError || error instanceof WebAssembly.RuntimeError;
      throw this.#ended ??= crashed ? this.#failure(error.message) : error;
    }
  }

  #serve(name: string, args: LuaValue[]): LuaValue[] {
    if (name === "compiled") return [this.compiled.get(args[0] as string)];
    if (name === "keepCompiled") {
      const [key, bytecode] = args as string[];
      if (this.compiled.size >= MAX_COMPILED_FILES) this.compiled.clear();
      return [void this.compiled.set(key, encodeText(bytecode))];
    }
    if (name === "clock") return [this.#elapsed() / 1000];
    if (name === "taint") return [void this.#read(this.#kept[args[0] as number])];
    if (name === "refuse") return [void this.#refuse(args[0] as string)];
    if (!Object.hasOwn(this.#calls, name)) return this.#files.call(name, args);
    try {
      return [true, ...this.#calls[name](...args as never[]) ?? []];
    } catch (error) {
      if (this.#ended || error instanceof MacroLimitError || !(error instanceof RpmkitError)) {
        throw error;
      }
      const expanding = ["expand", "macro", "call", "callWithText"].includes(name);
      this.#cause = { message: expanding ? "error expanding macro" : error.message, error };
      return [false, this.#cause.message];
    }
  }

  #keep(marker: string): number {
    return this.#kept.push(marker) - 1;
  }

  #read(text: string): string {
    const depth = this.#running.length;
    if (hasUnknown(text) && !this.#running[depth - 1]) {
      this.#running[depth - 1] = findUnknown(text);
      this.#enter("remember", depth);
    }
    return text;
  }

  #refuse(reason: string): void {
    if (!this.#policy.exec) this.#read(this.context.unknown(`its Lua code ${reason}`));
  }

  /** With the real value, a chunk may have taken another branch: what it could set is unknown. */
  #spread(marker: string, code: string): string {
    for (const match of code.matchAll(SET_MACRO)) {
      this.context.perhaps(
        marker,
        () => this.context.markUnknown(match[1] ?? match[2] ?? match[3], marker),
      );
    }
    this.#enter("hide", this.#running.length, this.#keep(marker), code.match(SET_GLOBAL) ?? []);
    return marker;
  }

  #report(text: string): void {
    this.#written += text.length;
    if (!this.#policy.exec && this.#written > MAX_LUA_MESSAGES) {
      this.#exceed("writes too much");
    }
    if (text !== "") this.context.report("info", text.replace(/\n$/, ""));
  }

  #elapsed(): number {
    return this.#spent + (this.#running.length ? performance.now() - this.#since : 0);
  }

  #exceed(what: string): never {
    const message = `Lua ${what}. Check it for an endless loop, or pass --exec to lift the limit`;
    throw this.#ended = new MacroLimitError(message, { place: this.context.place });
  }

  #failure(message: string): RpmkitError {
    if (message === this.#cause?.message) return this.#cause.error;
    return new RpmkitError(`Lua failed: ${message}`, { place: this.context.place });
  }
}
