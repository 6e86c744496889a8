import { concatBytes } from "../../base/mod.ts";

const SECTION = { imports: 2, globals: 6, code: 10 };
/** The tick runs when the low 18 bits of the call counter are zero. As signed LEB128. */
const TICK_MASK = [0xff, 0xff, 0x0f];

function leb(value: number): number[] {
  const bytes: number[] = [];
  for (; value > 0x7f; value >>>= 7) bytes.push(value & 0x7f | 0x80);
  return [...bytes, value];
}

class Reader {
  at = 0;
  constructor(readonly bytes: Uint8Array) {}

  number(): number {
    for (let value = 0, shift = 0;; shift += 7) {
      const byte = this.bytes[this.at++];
      value |= (byte & 0x7f) << shift;
      if (byte < 0x80) return value;
    }
  }

  /** A length, and that many bytes. */
  block(): Uint8Array {
    const size = this.number();
    return this.bytes.subarray(this.at, this.at += size);
  }

  rest(): Uint8Array {
    return this.bytes.subarray(this.at);
  }
}

function importIndex(section: Reader, name: string): number {
  for (let index = 0, count = section.number(); index < count; index++) {
    section.block();
    if (String.fromCharCode(...section.block()) === name) return index;
    section.at++;
    section.number();
  }
  throw new Error(`The module does not import ${name}`);
}

function prependToFunctions(section: Reader, prologue: Uint8Array): Uint8Array {
  const count = section.number();
  const parts: Uint8Array[] = [Uint8Array.from(leb(count))];
  for (let i = 0; i < count; i++) {
    const body = new Reader(section.block());
    for (let locals = body.number(); locals > 0; locals--, body.at++) body.number();
    const size = Uint8Array.from(leb(body.bytes.length + prologue.length));
    parts.push(size, body.bytes.subarray(0, body.at), prologue, body.rest());
  }
  return concatBytes(parts);
}

/**
 * Rewrites a WebAssembly module to count its function calls, and to call the import `tick`, of type
 * `() -> i32`, now and then. Lua's hooks do not run inside C code such as the pattern matcher, so
 * nothing else could interrupt it. The module must define a global and import only functions.
 */
export function meterCalls(wasm: Uint8Array, tick: string): Uint8Array<ArrayBuffer> {
  const reader = new Reader(wasm);
  const parts = [wasm.subarray(0, reader.at = 8)];
  let callee: number[] = [];
  let counter: number[] = [];
  while (reader.at < wasm.length) {
    const id = reader.number();
    let content = reader.block();
    const section = new Reader(content);
    if (id === SECTION.imports) callee = leb(importIndex(section, tick));
    if (id === SECTION.globals) {
      const count = section.number();
      counter = leb(count);
      const mutableZero = Uint8Array.of(0x7f, 1, 0x41, 0, 0x0b);
      content = concatBytes([Uint8Array.from(leb(count + 1)), section.rest(), mutableZero]);
    }
    if (id === SECTION.code) {
      const prologue = [
        [0x23, ...counter, 0x41, 1, 0x6a, 0x24, ...counter], // counter += 1
        [0x23, ...counter, 0x41, ...TICK_MASK, 0x71, 0x45], // (counter & mask) == 0
        [0x04, 0x40, 0x10, ...callee, 0x1a, 0x0b], // if so, tick()
      ];
      content = prependToFunctions(section, Uint8Array.from(prologue.flat()));
    }
    parts.push(Uint8Array.of(id, ...leb(content.length)), content);
  }
  return concatBytes(parts);
}
