import { readBytes } from "../base/mod.ts";
import { decodeHeader, Tag } from "../header/mod.ts";
import { readBerkeleyDb } from "./berkeley_db.ts";
import {
  type DatabaseFile,
  type DatabasePlace,
  findDatabase,
  missingDatabase,
} from "./find_database.ts";
import { readNdb } from "./ndb.ts";
import { damagedDatabase, type InstalledPackage, type Row } from "./row.ts";
import { readSqlite } from "./sqlite.ts";

/** The largest ndb or Berkeley DB file that is read: 2 GiB. */
export const MAX_DATABASE_BYTES = 2_147_483_648;

/** A database as it stood when it was read. It holds no file open. */
export interface Database extends DatabaseFile {
  /** The top of the system that it describes. */
  root: string;
  /** Every package, by rising record number. */
  packages: InstalledPackage[];
}

/** Options of {@link openDatabase}. */
export interface DatabaseOptions extends DatabasePlace {
  /** Whether each header's digest is checked. The default is true. */
  digest?: boolean;
}

async function readRows({ backend, file }: DatabaseFile): Promise<Row[]> {
  if (backend === "sqlite") return await readSqlite(file);
  const bytes = readBytes(file, { maxBytes: MAX_DATABASE_BYTES });
  return backend === "ndb" ? readNdb(bytes, file) : readBerkeleyDb(bytes, file);
}

function decodeRow(row: Row, file: string): InstalledPackage {
  const header = decodeHeader(row.blob, `${file} (record ${row.number})`);
  if (!header.string(Tag.NAME)) throw damagedDatabase(file, `record ${row.number} has no name`);
  return { ...row, header: header.set(Tag.DBINSTANCE, row.number) };
}

/** Finds and reads a database. One that is missing, or damaged anywhere, is an error. */
export async function openDatabase(options: DatabaseOptions = {}): Promise<Database> {
  const found = findDatabase(options);
  if (!found) throw missingDatabase(options);
  const packages = (await readRows(found)).map((row) => decodeRow(row, found.file));
  return { ...found, root: options.root ?? "/", packages };
}
