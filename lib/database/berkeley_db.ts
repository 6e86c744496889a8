import { concatBytes, RpmkitError } from "../base/mod.ts";
import { damagedDatabase, type Row, sortRows } from "./row.ts";

const HASH_MAGIC = 0x061561;
const MIN_PAGE = 512;
const MAX_PAGE = 65536;
/** Offsets in the first page. */
const META = {
  magic: 12,
  version: 16,
  pageSize: 20,
  cipher: 24,
  flags: 26,
  lastPage: 32,
  lastBucket: 72,
  spares: 96,
} as const;
/** Offsets in every other page. `mark` is where the items start, or an overflow page's length. */
const PAGE = { number: 8, next: 16, items: 20, mark: 22, type: 25, body: 26 } as const;
const PAGE_TYPE = { unused: 0, unsortedHash: 2, overflow: 7, hash: 13 } as const;
const ITEM_TYPE = { inline: 1, overflow: 3 } as const;
const OVERFLOW_ITEM_SIZE = 12;

/** A hash file's pages. Each can be visited once, so no chain loops or shares data. */
class HashFile {
  readonly littleEndian: boolean;
  readonly #view: DataView;
  readonly #pageSize: number;
  readonly #lastPage: number;
  readonly #visited = new Set<number>();

  constructor(readonly bytes: Uint8Array, readonly file: string) {
    this.#view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    if (bytes.length < MIN_PAGE) throw this.#damaged("it is shorter than one page");
    this.littleEndian = this.#view.getUint32(META.magic, true) === HASH_MAGIC;
    if (this.#word(META.magic) !== HASH_MAGIC) {
      throw this.#damaged("it does not start as a Berkeley DB hash file does");
    }
    const version = this.#word(META.version);
    if (version < 7 || version > 10) throw this.#unsupported(`of hash version ${version}`);
    if (bytes[META.cipher] || bytes[META.flags]) {
      throw this.#unsupported("with encryption, checksums or partitions");
    }
    const size = this.#pageSize = this.#word(META.pageSize);
    if (size < MIN_PAGE || size > MAX_PAGE || size & (size - 1)) {
      throw this.#damaged(`${size} is not a page size`);
    }
    this.#lastPage = this.#word(META.lastPage);
    if ((this.#lastPage + 1) * size > bytes.length) {
      throw this.#damaged(`it ends at byte ${bytes.length}, before page ${this.#lastPage} does`);
    }
  }

  /** Every key with its value. */
  *pairs(): Generator<[Uint8Array, Uint8Array]> {
    const lastBucket = this.#word(META.lastBucket);
    if (lastBucket >= Math.min(this.#lastPage, 2 ** 31)) {
      throw this.#damaged("it has more buckets than pages");
    }
    for (let bucket = 0; bucket <= lastBucket; bucket++) {
      let page = bucket + this.#word(META.spares + 4 * (32 - Math.clz32(bucket)));
      // A bucket that never held anything may not have been written.
      if (this.#isBlank(page)) continue;
      do {
        const start = this.#visit(page, PAGE_TYPE.hash, PAGE_TYPE.unsortedHash);
        const items = this.#items(page, start);
        for (let i = 0; i < items.length; i += 2) yield [items[i], items[i + 1]];
        page = this.#word(start + PAGE.next);
      } while (page !== 0);
    }
    this.#checkNothingIsLost();
  }

  #items(page: number, start: number): Uint8Array[] {
    const count = this.#half(start + PAGE.items);
    const indexEnd = PAGE.body + 2 * count;
    const broken = (): RpmkitError => this.#damaged(`page ${page} has a broken list of items`);
    if (count % 2 || indexEnd > this.#pageSize) throw broken();
    const items: Uint8Array[] = [];
    let end = this.#pageSize;
    for (let i = 0; i < count; i++) {
      const offset = this.#half(start + PAGE.body + 2 * i);
      if (offset < indexEnd || offset >= end) throw broken();
      const at = start + offset;
      if (this.bytes[at] === ITEM_TYPE.inline) {
        items.push(this.bytes.subarray(at + 1, start + end));
      } else if (this.bytes[at] === ITEM_TYPE.overflow && end - offset === OVERFLOW_ITEM_SIZE) {
        items.push(this.#overflow(this.#word(at + 4), this.#word(at + 8)));
      } else throw broken();
      end = offset;
    }
    if (this.#half(start + PAGE.mark) !== end % MAX_PAGE) throw broken();
    return items;
  }

  #overflow(first: number, length: number): Uint8Array {
    const chunks: Uint8Array[] = [];
    for (let page = first; page !== 0;) {
      const start = this.#visit(page, PAGE_TYPE.overflow);
      const end = PAGE.body + this.#half(start + PAGE.mark);
      if (end > this.#pageSize) throw this.#damaged(`page ${page} claims more than a page holds`);
      chunks.push(this.bytes.subarray(start + PAGE.body, start + end));
      page = this.#word(start + PAGE.next);
    }
    const data = concatBytes(chunks);
    if (data.length === length) return data;
    throw this.#damaged(`the item at page ${first} has ${data.length} of ${length} bytes`);
  }

  /** Data that no bucket leads to means that records would be missing from the answer. */
  #checkNothingIsLost(): void {
    for (let page = 1; page <= this.#lastPage; page++) {
      const start = page * this.#pageSize;
      if (this.#visited.has(page) || this.bytes[start + PAGE.type] === PAGE_TYPE.unused) continue;
      if (this.#half(start + PAGE.items) > 0) throw this.#damaged(`nothing leads to page ${page}`);
    }
  }

  #isBlank(page: number): boolean {
    const start = page * this.#pageSize;
    return page <= this.#lastPage &&
      this.bytes.subarray(start, start + this.#pageSize).every((byte) => byte === 0);
  }

  /** Checks a page, and tells where it starts. */
  #visit(page: number, ...types: number[]): number {
    if (page > this.#lastPage) throw this.#damaged(`page ${page} is past the end`);
    if (this.#visited.has(page)) throw this.#damaged(`page ${page} is used twice`);
    this.#visited.add(page);
    const start = page * this.#pageSize;
    if (
      this.#word(start + PAGE.number) !== page || !types.includes(this.bytes[start + PAGE.type])
    ) {
      throw this.#damaged(`page ${page} has the wrong number or type`);
    }
    return start;
  }

  #word(at: number): number {
    return this.#view.getUint32(at, this.littleEndian);
  }

  #half(at: number): number {
    return this.#view.getUint16(at, this.littleEndian);
  }

  #damaged(what: string): RpmkitError {
    return damagedDatabase(this.file, what);
  }

  #unsupported(what: string): RpmkitError {
    return new RpmkitError(`Cannot read a Berkeley DB ${what}`, { place: { file: this.file } });
  }
}

/** The records of a Berkeley DB `Packages`, by number. docs/databases.md describes the format. */
export function readBerkeleyDb(bytes: Uint8Array, file: string): Row[] {
  const hash = new HashFile(bytes, file);
  const rows: Row[] = [];
  for (const [key, blob] of hash.pairs()) {
    if (key.length !== 4) throw damagedDatabase(file, "a key is not a record number");
    const number = new DataView(key.buffer, key.byteOffset).getUint32(0, hash.littleEndian);
    // Key 0 holds the last number that was given out.
    if ((number === 0) !== (blob.length === 4)) {
      throw damagedDatabase(file, `record ${number} has the wrong size`);
    }
    if (number !== 0) rows.push({ number, blob });
  }
  return sortRows(rows, file);
}
