import { decodeBytes, encodeText } from "../../base/mod.ts";
import { fillTm, formatTime, makeTime } from "./c_time.ts";

/** What crosses between Lua and TypeScript. It is copied: Lua never holds a JavaScript object. */
export type LuaValue = undefined | boolean | number | string | Uint8Array | LuaValue[] | {
  [key: string]: LuaValue;
};

/** An open file behind Lua's `io` library. */
export interface LuaStream {
  readSync(into: Uint8Array): number | null;
  writeSync(data: Uint8Array): number;
  seekSync(offset: number, whence: Deno.SeekMode): number;
  close(): void;
}

/** Whom a machine works for. What a method throws passes through Lua, `pcall` included. */
export interface MachineOwner {
  /** Answers Lua's `host(name, ...)`. */
  call(name: string, args: LuaValue[]): LuaValue[];
  /** Runs every few milliseconds. */
  tick(): void;
  /** Runs before memory grows to this many bytes. */
  grow(bytes: number): void;
  /** The open files, by descriptor. C opens one by giving its number as the path. */
  streams: Map<number, LuaStream>;
}

/** An import of no use to Lua, which `meterCalls` borrows. */
export const TICK_IMPORT = "_emscripten_get_now_is_monotonic";

const PAGE = 65536;
const HEAP_PROBE = 16 * PAGE;
/** ASCII text up to this long is copied by a loop, which costs less than a codec's set-up. */
const SHORT_TEXT = 128;
const REGISTRY = -1001000;
const TYPE = { boolean: 1, number: 3, string: 4 };
const ERRNO = { badFile: 8, io: 29, unsupported: 52, noSeek: 70 };
const HOOK = { countMask: 8, instructions: 100_000 };
/** Thrown for C's `longjmp`, and the one thing that `invoke_vii` catches. */
const LONG_JUMP = Symbol("longjmp");
/** A module that exports its imports `e.f (i32) -> i32` and `e.h (i32, i32)`, to fit a table. */
const CALLBACKS = "\0asm\x01\0\0\0" + "\x01\x0b\x02\x60\x01\x7f\x01\x7f\x60\x02\x7f\x7f\0" +
  "\x02\x0d\x02\x01e\x01f\0\0\x01e\x01h\0\x01" + "\x07\x09\x02\x01f\0\0\x01h\0\x01";

type CFunction = (...args: (number | bigint)[]) => number;

/** One instance of the interpreter, with a C library that reaches only its owner. */
export class Machine {
  owner?: MachineOwner;
  readonly #c: Record<string, CFunction>;
  readonly #memory: WebAssembly.Memory;
  readonly #table: WebAssembly.Table;
  readonly #scratch: number;
  readonly #hook: number;
  readonly #snapshot: Uint8Array;
  readonly #stack: number;
  readonly #main: number;
  readonly #entry: number;
  /** The coroutine that is calling TypeScript, on which a nested call must run. */
  #thread: number;
  #view: Uint8Array = new Uint8Array(0);

  /**
   * Runs `scripts` in order, each given the `host` function and a table that they share. The last
   * returns the function that `enter` calls.
   */
  constructor(module: WebAssembly.Module, scripts: string[]) {
    const imports = this.#imports();
    const { exports } = new WebAssembly.Instance(module, {
      env: imports,
      wasi_snapshot_preview1: imports,
    });
    const c = this.#c = exports as Record<string, CFunction>;
    this.#memory = exports.memory as WebAssembly.Memory;
    this.#table = exports.__indirect_function_table as WebAssembly.Table;
    const callbacks = new WebAssembly.Instance(
      new WebAssembly.Module(Uint8Array.from(CALLBACKS, (byte) => byte.charCodeAt(0))),
      { e: { f: (state: number) => this.#serve(state), h: () => this.owner?.tick() } },
    ).exports;
    const host = this.#table.grow(2);
    this.#table.set(host, callbacks.f as CFunction);
    this.#table.set(this.#hook = host + 1, callbacks.h as CFunction);
    c.emscripten_stack_init();
    c.__wasm_call_ctors();
    this.#scratch = c.malloc(SHORT_TEXT);
    const state = this.#thread = this.#main = c.luaL_newstate();
    c.luaL_openlibs(state);
    c.lua_createtable(state, 0, 0);
    this.#push(state, "=[rpm]");
    for (const script of scripts) {
      this.#withBytes(encodeText(script), (at, size) => {
        if (c.luaL_loadbufferx(state, at, size, c.lua_tolstring(state, 2, 0), 0)) this.#fail(state);
      });
      c.lua_pushcclosure(state, host, 0);
      c.lua_pushvalue(state, 1);
      if (c.lua_pcallk(state, 2, 1, 0, 0, 0)) this.#fail(state);
    }
    this.#entry = c.luaL_ref(state, REGISTRY);
    c.lua_settop(state, 0);
    this.#stack = c.stackSave();
    this.#snapshot = this.#bytes().slice(0, this.#heapEnd());
  }

  /**
   * Where the heap of a new machine ends. The allocator keeps a record in the heap's last bytes, so a
   * snapshot must reach that far, though most of what lies before them is free.
   */
  #heapEnd(): number {
    // No free block is as large as the probe, so it lies at the top, with less than its size above.
    const probe = this.#c.malloc(HEAP_PROBE);
    this.#c.free(probe);
    const words = this.#words(0, (probe + 2 * HEAP_PROBE + PAGE) >> 2);
    let count = words.length;
    while (words[count - 1] === 0) count--;
    return 4 * count;
  }

  /** The size of its memory, in bytes. */
  get size(): number {
    return this.#memory.buffer.byteLength;
  }

  /** Returns to the state just after start-up, even from the middle of an aborted call. */
  reset(): void {
    this.#bytes().set(this.#snapshot);
    this.#c.stackRestore(this.#stack);
    this.#thread = this.#main;
    this.owner = undefined;
  }

  /** Makes loops that call nothing tick too, at some cost in speed. Coroutines inherit it. */
  watchLoops(): void {
    this.#c.lua_sethook(this.#main, this.#hook, HOOK.countMask, HOOK.instructions);
  }

  /** Calls the scripts' entry function. Re-entrant. After it throws, only `reset` is safe. */
  enter(...args: LuaValue[]): LuaValue[] {
    const [c, state] = [this.#c, this.#thread];
    const base = c.lua_gettop(state);
    c.lua_checkstack(state, 8);
    c.lua_rawgeti(state, REGISTRY, BigInt(this.#entry));
    for (const arg of args) this.#push(state, arg);
    const failed = c.lua_pcallk(state, args.length, -1, 0, 0, 0);
    const results = this.#readFrom(state, base + 1);
    c.lua_settop(state, base);
    return failed ? [false, ...results] : results;
  }

  #fail(state: number): never {
    throw new Error(`Cannot start Lua: ${this.#read(state, -1)}`);
  }

  #bytes(): Uint8Array {
    // Growing the memory empties the old view.
    if (this.#view.length === 0) this.#view = new Uint8Array(this.#memory.buffer);
    return this.#view;
  }

  #words(at: number, count: number): Int32Array {
    return new Int32Array(this.#memory.buffer, at, count);
  }

  #cString(at: number): string {
    const bytes = this.#bytes();
    return decodeBytes(bytes.subarray(at, bytes.indexOf(0, at)));
  }

  #withBytes(bytes: Uint8Array, use: (at: number, size: number) => void): void {
    const at = this.#c.malloc(bytes.length + 1);
    if (!at) throw new RangeError("not enough memory");
    this.#bytes().set(bytes, at);
    use(at, bytes.length);
    this.#c.free(at);
  }

  #serve(state: number): number {
    const outer = this.#thread;
    const [name, ...args] = this.#readFrom(state, 1);
    this.#thread = state;
    const results = this.owner!.call(name as string, args);
    this.#thread = outer;
    for (const result of results) this.#push(state, result);
    return results.length;
  }

  #readFrom(state: number, first: number): LuaValue[] {
    const values: LuaValue[] = [];
    const top = this.#c.lua_gettop(state);
    for (let index = first; index <= top; index++) values.push(this.#read(state, index));
    return values;
  }

  #read(state: number, index: number): LuaValue {
    const c = this.#c;
    const type = c.lua_type(state, index);
    if (type === TYPE.boolean) return c.lua_toboolean(state, index) !== 0;
    if (type === TYPE.number) return c.lua_tonumberx(state, index, 0);
    if (type !== TYPE.string) return undefined;
    const at = c.lua_tolstring(state, index, this.#scratch);
    const bytes = this.#bytes();
    let size = 0;
    for (let i = 3; i >= 0; i--) size = size << 8 | bytes[this.#scratch + i];
    const codes: number[] = [];
    for (let i = 0; size <= SHORT_TEXT && i < size && bytes[at + i] < 0x80; i++) {
      codes.push(bytes[at + i]);
    }
    if (codes.length === size) return String.fromCharCode(...codes);
    return decodeBytes(bytes.subarray(at, at + size));
  }

  /** Copies a text to the scratch space, if it is short and ASCII. */
  #stage(text: string): boolean {
    if (text.length > SHORT_TEXT) return false;
    const bytes = this.#bytes();
    for (let i = 0; i < text.length; i++) {
      if ((bytes[this.#scratch + i] = text.charCodeAt(i)) >= 0x80) return false;
    }
    return true;
  }

  #push(state: number, value: LuaValue): void {
    const c = this.#c;
    c.lua_checkstack(state, 4);
    if (value === undefined || value === null) c.lua_pushnil(state);
    else if (typeof value === "boolean") c.lua_pushboolean(state, Number(value));
    else if (typeof value === "number") {
      if (Number.isInteger(value)) c.lua_pushinteger(state, BigInt(value));
      else c.lua_pushnumber(state, value);
    } else if (typeof value === "string" && this.#stage(value)) {
      c.lua_pushlstring(state, this.#scratch, value.length);
    } else if (typeof value === "string" || value instanceof Uint8Array) {
      const bytes = typeof value === "string" ? encodeText(value) : value;
      this.#withBytes(bytes, (at, size) => c.lua_pushlstring(state, at, size));
    } else {
      c.lua_createtable(state, 0, 0);
      for (const [key, item] of Object.entries(value)) {
        this.#push(state, Array.isArray(value) ? Number(key) + 1 : key);
        this.#push(state, item);
        c.lua_rawset(state, -3);
      }
    }
  }

  #withStream(fd: number, errno: number, use: (stream: LuaStream) => void): number {
    const stream = this.owner?.streams.get(fd);
    if (!stream) return ERRNO.badFile;
    try {
      use(stream);
      return 0;
    } catch (error) {
      if (error instanceof Error && "code" in error) return errno;
      throw error;
    }
  }

  #transfer(method: "readSync" | "writeSync") {
    return (fd: number, vectors: number, count: number, result: number) =>
      this.#withStream(fd, ERRNO.io, (stream) => {
        let total = 0;
        for (let i = 0; i < count; i++) {
          const [at, size] = this.#words(vectors + 8 * i, 2);
          const done = size && (stream[method](this.#bytes().subarray(at, at + size)) ?? 0);
          total += done;
          if (done < size) break;
        }
        this.#words(result, 1)[0] = total;
      });
  }

  #imports(): WebAssembly.ModuleImports {
    const unsupported = () => -ERRNO.unsupported;
    const abort = () => {
      throw new RangeError("the interpreter aborted");
    };
    const tm = (at: number) => this.#words(at, 10);
    return {
      abort,
      exit: abort,
      system: unsupported,
      __syscall_ioctl: unsupported,
      __syscall_dup3: unsupported,
      __syscall_unlinkat: unsupported,
      __syscall_rmdir: unsupported,
      __syscall_renameat: unsupported,
      __syscall_readlinkat: unsupported,
      __syscall_fcntl64: () => 0,
      __syscall_openat: (_: number, path: number) => Number(this.#cString(path)) || unsupported(),
      fd_read: this.#transfer("readSync"),
      fd_write: this.#transfer("writeSync"),
      fd_seek: (fd: number, offset: bigint, whence: number, result: number) =>
        this.#withStream(fd, ERRNO.noSeek, (stream) => {
          const position = BigInt(stream.seekSync(Number(offset), whence));
          new DataView(this.#memory.buffer).setBigInt64(result, position, true);
        }),
      fd_close: (fd: number) =>
        this.#withStream(fd, ERRNO.io, (stream) => {
          this.owner!.streams.delete(fd);
          stream.close();
        }),
      environ_sizes_get: (count: number, size: number) => {
        return this.#words(count, 1)[0] = this.#words(size, 1)[0] = 0;
      },
      environ_get: () => 0,
      emscripten_date_now: Date.now,
      _tzset_js: () => {},
      _gmtime_js: (time: bigint, at: number) => fillTm(tm(at), Number(time), false),
      _localtime_js: (time: bigint, at: number) => fillTm(tm(at), Number(time), true),
      _mktime_js: (at: number) => BigInt(makeTime(tm(at))),
      strftime: (into: number, room: number, format: number, at: number) => {
        const text = encodeText(formatTime(this.#cString(format), tm(at)) + "\0");
        if (text.length > room) return 0;
        this.#bytes().set(text, into);
        return text.length - 1;
      },
      [TICK_IMPORT]: () => (this.owner?.tick(), 1),
      emscripten_resize_heap: (wanted: number) => {
        this.owner?.grow(wanted >>> 0);
        this.#memory.grow(Math.ceil((Math.max(wanted >>> 0, this.size * 1.2) - this.size) / PAGE));
        return 1;
      },
      _emscripten_throw_longjmp: () => {
        throw LONG_JUMP;
      },
      invoke_vii: (index: number, first: number, second: number) => {
        const stack = this.#c.stackSave();
        try {
          (this.#table.get(index) as CFunction)(first, second);
        } catch (error) {
          if (error !== LONG_JUMP) throw error;
          this.#c.stackRestore(stack);
          this.#c.setThrew(1, 0);
        }
      },
    };
  }
}
