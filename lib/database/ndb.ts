import { RpmkitError } from "../base/mod.ts";
import { damagedDatabase, type Row, sortRows } from "./row.ts";

const PAGE = 4096;
const FILE_HEAD = 32;
const SLOT = 16;
const BLOCK = 16;
const RECORD_HEAD = 16;
const RECORD_TAIL = 12;

function adler32(bytes: Uint8Array): number {
  let low = 1;
  let high = 0;
  for (let at = 0; at < bytes.length;) {
    // The sums stay within 31 bits for this long.
    for (const end = Math.min(at + 2048, bytes.length); at < end; at++) high += low += bytes[at];
    low %= 65521;
    high %= 65521;
  }
  return high * 65536 + low;
}

/** The records of an ndb `Packages.db`, by number. docs/databases.md describes the format. */
export function readNdb(bytes: Uint8Array, file: string): Row[] {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const word = (at: number): number => view.getUint32(at, true);
  const marked = (at: number, mark: string): boolean =>
    String.fromCharCode(...bytes.subarray(at, at + 4)) === mark;
  const damaged = (what: string): RpmkitError => damagedDatabase(file, what);

  if (bytes.length < FILE_HEAD || !marked(0, "RpmP")) {
    throw damaged("it does not start as ndb does");
  }
  if (word(4) !== 0) {
    throw new RpmkitError(`Cannot read version ${word(4)} of the ndb format`, { place: { file } });
  }
  const slotsEnd = word(12) * PAGE;
  if (slotsEnd === 0 || slotsEnd > bytes.length || marked(slotsEnd, "Slot")) {
    throw damaged(`it does not have the ${word(12)} pages of slots that it declares`);
  }

  const rows: Row[] = [];
  let room = bytes.length - slotsEnd;
  for (let slot = FILE_HEAD; slot < slotsEnd; slot += SLOT) {
    if (!marked(slot, "Slot")) throw damaged(`there is no slot at byte ${slot}`);
    const number = word(slot + 4);
    const start = word(slot + 8) * BLOCK;
    const size = word(slot + 12) * BLOCK;
    if (start === 0 && size === 0) continue;
    const end = start + size;
    const record = `record ${number} at byte ${start}`;
    if (end > bytes.length) throw damaged(`${record} runs past the end of the file`);
    room -= size;
    if (start < slotsEnd || room < 0) throw damaged(`${record} overlaps other data`);
    if (size < RECORD_HEAD + RECORD_TAIL || !marked(start, "BlbS") || !marked(end - 4, "BlbE")) {
      throw damaged(`${record} lacks its start or end mark`);
    }
    const length = word(start + 12);
    if (
      number === 0 || word(start + 4) !== number || word(end - 8) !== length ||
      RECORD_HEAD + length + RECORD_TAIL > size
    ) throw damaged(`${record} disagrees with its slot`);
    if (adler32(bytes.subarray(start, end - RECORD_TAIL)) !== word(end - RECORD_TAIL)) {
      throw damaged(`${record} fails its checksum`);
    }
    rows.push({ number, blob: bytes.subarray(start + RECORD_HEAD, start + RECORD_HEAD + length) });
  }
  return sortRows(rows, file);
}
