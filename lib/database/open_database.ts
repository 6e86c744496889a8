import { concatBytes, readBytes } from "../base/mod.ts";
import { decodeHeader, HEADER_MAGIC, immutableRegion, Tag } from "../header/mod.ts";
import { readBerkeleyDb } from "./berkeley_db.ts";
import {
  type DatabaseFile,
  type DatabasePlace,
  findDatabase,
  missingDatabase,
} from "./find_database.ts";
import { valueText } from "./match_patterns.ts";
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

async function checkDigest(
  { number, blob, header }: InstalledPackage,
  file: string,
): Promise<void> {
  const sha256 = header.string(Tag.SHA256HEADER);
  const expected = sha256 ?? header.string(Tag.SHA1HEADER);
  const region = expected === undefined ? undefined : immutableRegion(blob);
  if (!region) return;
  const algorithm = sha256 === undefined ? "SHA-1" : "SHA-256";
  const digest = await crypto.subtle.digest(algorithm, concatBytes([HEADER_MAGIC, region]));
  if (valueText(new Uint8Array(digest)) === expected) return;
  throw damagedDatabase(
    file,
    `record ${number} fails its ${algorithm} digest (--nodigest reads it)`,
  );
}

/** Finds and reads a database. One that is missing, or damaged anywhere, is an error. */
export async function openDatabase(options: DatabaseOptions = {}): Promise<Database> {
  const found = findDatabase(options);
  if (!found) throw missingDatabase(options);
  const packages = (await readRows(found)).map((row) => decodeRow(row, found.file));
  if (options.digest ?? true) { for (const one of packages) await checkDigest(one, found.file); }
  return { ...found, root: options.root ?? "/", packages };
}
