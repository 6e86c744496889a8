import wasm from "wasmoon/dist/glue.wasm" with { type: "bytes" };
import entry from "./entry.lua" with { type: "text" };
import posix from "./posix.lua" with { type: "text" };
import rpm from "./rpm.lua" with { type: "text" };
import standard from "./standard.lua" with { type: "text" };
import type { MacroContext } from "../macro_context.ts";
import { Machine, TICK_IMPORT } from "./machine.ts";
import { meterCalls } from "./meter_calls.ts";
import { LuaSession, type SessionOptions } from "./session.ts";

export type { LuaSession };

/** An interpreter that has grown past this is dropped rather than used again. */
const MAX_REUSED_BYTES = 32 << 20;

/** The compiled interpreter, and idle instances of it. */
export class LuaRuntime {
  readonly #idle: Machine[] = [];
  /** The bytecode of the files that sessions have loaded, by their name and whole text. */
  readonly #compiled = new Map<string, Uint8Array>();

  constructor(private readonly module: WebAssembly.Module) {}

  /** A fresh Lua state. Closing it lets the next one start in microseconds. */
  createSession(context: MacroContext, options: SessionOptions = {}): LuaSession {
    const machine = this.#idle.pop() ?? new Machine(this.module, [standard, posix, rpm, entry]);
    return new LuaSession(machine, context, options, this.#compiled, () => {
      if (machine.size > MAX_REUSED_BYTES) return;
      machine.reset();
      this.#idle.push(machine);
    });
  }
}

/** Compiles the interpreter. Keep the result: it serves any number of sessions. */
export async function loadLua(): Promise<LuaRuntime> {
  return new LuaRuntime(await WebAssembly.compile(meterCalls(wasm, TICK_IMPORT)));
}
