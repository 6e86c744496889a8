import { RpmkitError } from "../base/mod.ts";
import type { Header } from "../header/mod.ts";

/** One record, as every kind of database stores it. */
export interface Row {
  /** The record's number, from 1, which queries call `DBINSTANCE`. */
  number: number;
  /** The header without its magic: two counts, the index and the data. */
  blob: Uint8Array;
}

/** A record with its header decoded. */
export interface InstalledPackage extends Row {
  header: Header;
}

/** The error for a database whose structure is broken. */
export function damagedDatabase(file: string, what: string): RpmkitError {
  return new RpmkitError(`The database is damaged: ${what}`, { place: { file } });
}

/** Sorts rows by number, in place, and refuses a number that stands twice. */
export function sortRows(rows: Row[], file: string): Row[] {
  rows.sort((a, b) => a.number - b.number);
  const twice = rows.find((row, i) => row.number === rows[i + 1]?.number);
  if (twice) throw damagedDatabase(file, `record ${twice.number} is there twice`);
  return rows;
}
