import { decodeBytes } from "../../base/mod.ts";
import type { ReadAt } from "./file_reader.ts";

/** The largest table of an ELF file that is read. A larger one counts as damage. */
export const MAX_ELF_TABLE_BYTES = 268_435_456;

/** Values of `e_type`. */
export const ElfType = { RELOCATABLE: 1, EXECUTABLE: 2, SHARED: 3, CORE: 4 } as const;

const Section = {
  SYMTAB: 2,
  DYNAMIC: 6,
  VERDEF: 0x6ffffffd,
  VERNEED: 0x6ffffffe,
} as const;
const Dynamic = { NEEDED: 1, HASH: 4, SONAME: 14, DEBUG: 21, GNU_HASH: 0x6ffffef5 } as const;
const PT_INTERP = 3;
const VER_FLG_BASE = 1;

/** What packaging needs to know of an ELF file. */
export interface Elf {
  bits: 32 | 64;
  littleEndian: boolean;
  type: number;
  machine: number;
  dynamic: boolean;
  /** Whether it has a symbol table that `strip` would remove. */
  symbols: boolean;
  /** Whether it names a dynamic loader, and so can be run. */
  interpreter: boolean;
  /** Whether it has DT_DEBUG, which tells a position-independent program from a library. */
  program: boolean;
  onlyGnuHash: boolean;
  soname?: string;
  needed: string[];
  definedVersions: string[];
  neededVersions: { library: string; version: string }[];
  /** Set where a table points outside the file. The fields then hold what came before. */
  damaged?: boolean;
}

/** Fields in a file's byte order. Reading past the end throws a RangeError. */
class Fields {
  #view: DataView;
  constructor(readonly bytes: Uint8Array, readonly elf: Pick<Elf, "bits" | "littleEndian">) {
    this.#view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }
  half(at: number): number {
    return this.#view.getUint16(at, this.elf.littleEndian);
  }
  word(at: number): number {
    return this.#view.getUint32(at, this.elf.littleEndian);
  }
  /** A field as wide as an address, given its place in each class of file. */
  wide(at32: number, at64: number): number {
    if (this.elf.bits === 32) return this.word(at32);
    return Number(this.#view.getBigUint64(at64, this.elf.littleEndian));
  }
  string(at: number): string {
    const end = this.bytes.indexOf(0, at);
    if (end < 0) throw new RangeError("The string has no end");
    return decodeBytes(this.bytes.subarray(at, end));
  }
  /** The offsets of a chain of records, each of which has the distance to the next at `link`. */
  *chain(start: number, link: number): Generator<number> {
    for (let at = start, step = 1; step > 0; at += step) {
      yield at;
      step = this.word(at + link);
    }
  }
}

function readDynamic(elf: Elf, table: Fields, strings: Fields): void {
  const tags = new Set<number>();
  for (let at = 0; at < table.bytes.length; at += elf.bits / 4) {
    const tag = table.wide(at, at);
    if (tag === 0) break;
    tags.add(tag);
    const value = table.wide(at + 4, at + 8);
    if (tag === Dynamic.NEEDED) elf.needed.push(strings.string(value));
    if (tag === Dynamic.SONAME) elf.soname = strings.string(value);
  }
  elf.dynamic = true;
  elf.program = tags.has(Dynamic.DEBUG);
  elf.onlyGnuHash = tags.has(Dynamic.GNU_HASH) && !tags.has(Dynamic.HASH);
}

function readDefinedVersions(elf: Elf, table: Fields, strings: Fields): void {
  for (const at of table.chain(0, 16)) {
    if (table.half(at + 2) & VER_FLG_BASE) continue;
    elf.definedVersions.push(strings.string(table.word(at + table.word(at + 12))));
  }
}

function readNeededVersions(elf: Elf, table: Fields, strings: Fields): void {
  for (const at of table.chain(0, 12)) {
    const library = strings.string(table.word(at + 4));
    for (const entry of table.chain(at + table.word(at + 8), 12)) {
      if (elf.neededVersions.length * 16 > table.bytes.length) throw new RangeError("Overlap");
      elf.neededVersions.push({ library, version: strings.string(table.word(entry + 8)) });
    }
  }
}

function readTables(elf: Elf, header: Fields, read: ReadAt): void {
  const load = (offset: number, size: number) => {
    if (size > MAX_ELF_TABLE_BYTES || !Number.isSafeInteger(offset) || offset > 2 ** 40) {
      throw new RangeError("The table is out of bounds");
    }
    const bytes = read(offset, size);
    if (bytes.length < size) throw new RangeError("The table is cut short");
    return new Fields(bytes, elf);
  };
  const rows = (offset: number, at: number) => {
    const size = header.half(at), count = header.half(at + 2);
    const { bytes } = load(offset, size * count);
    return Array.from({ length: count }, (_, i) => new Fields(bytes.subarray(i * size), elf));
  };
  const counts = elf.bits === 32 ? 42 : 54;
  elf.interpreter = rows(header.wide(28, 32), counts).some((row) => row.word(0) === PT_INTERP);
  const sections = rows(header.wide(32, 40), counts + 4);
  const contents = (section?: Fields) => {
    if (!section) throw new RangeError("There is no such section");
    return load(section.wide(16, 24), section.wide(20, 32));
  };
  const find = (type: number) => sections.find((section) => section.word(4) === type);
  elf.symbols = find(Section.SYMTAB) !== undefined;
  const readers = [
    [Section.DYNAMIC, readDynamic],
    [Section.VERDEF, readDefinedVersions],
    [Section.VERNEED, readNeededVersions],
  ] as const;
  for (const [type, reader] of readers) {
    const section = find(type);
    if (!section || section.wide(20, 32) === 0) continue;
    reader(elf, contents(section), contents(sections[section.word(elf.bits === 32 ? 24 : 40)]));
  }
}

/** Reads an ELF file of either class and byte order, given its first 64 bytes or more. */
export function readElf(start: Uint8Array, read: ReadAt): Elf | undefined {
  if (start.length < 52 || start[0] !== 0x7f || decodeBytes(start.subarray(1, 4)) !== "ELF") return;
  if (![1, 2].includes(start[4]) || ![1, 2].includes(start[5])) return;
  const layout = { bits: start[4] === 1 ? 32 : 64, littleEndian: start[5] === 1 } as const;
  const header = new Fields(start, layout);
  const elf: Elf = {
    ...layout,
    type: header.half(16),
    machine: header.half(18),
    dynamic: false,
    symbols: false,
    interpreter: false,
    program: false,
    onlyGnuHash: false,
    needed: [],
    definedVersions: [],
    neededVersions: [],
  };
  try {
    readTables(elf, header, read);
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    elf.damaged = true;
  }
  return elf;
}
