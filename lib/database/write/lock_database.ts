import { join, resolve } from "@std/path";
import { fileError, RpmkitError, statIfExists } from "../../base/mod.ts";
import {
  DATABASE_FILES,
  DATABASE_FOLDERS,
  findDatabase,
  missingDatabase,
} from "../find_database.ts";
import type { DatabaseOptions } from "../open_database.ts";
import { resolveInRoot } from "../resolve_in_root.ts";
import { takeTransactionLock } from "./transaction_lock.ts";

/** Options of everything that changes a database. */
export interface WriteOptions extends DatabaseOptions {
  /** Whether a missing database is made. */
  create?: boolean;
  /** Called once if another process holds the lock, which is then awaited. Without it, an error. */
  onWait?: () => void;
}

/** A database's folder, with its transaction lock held. */
export interface LockedDatabase {
  /** The folder, in the form that `openDatabase` takes. */
  place: { root: string; dbpath: string };
  /** Where the SQLite file is or will be, with the root. */
  file: string;
  release(): void;
}

/** Chooses the database's folder, makes it if asked, and takes the lock in it. */
export async function lockDatabase(options: WriteOptions): Promise<LockedDatabase> {
  const root = resolve(options.root ?? "/");
  const outside = (path: string): string => join(root, resolveInRoot(root, path));
  const given = options.root === undefined && options.dbpath !== undefined
    ? resolve(options.dbpath)
    : options.dbpath;
  const folders = given === undefined ? DATABASE_FOLDERS : [given];
  const used = folders.find((dbpath) => findDatabase({ root, dbpath }));
  if (used === undefined && !options.create) throw missingDatabase(options);
  const dbpath = used ?? folders.find((one) => statIfExists(outside(one))?.isDirectory) ??
    folders[0];
  try {
    Deno.mkdirSync(outside(dbpath), { recursive: true, mode: 0o755 });
  } catch (error) {
    throw fileError(error, "create the database's folder", outside(dbpath));
  }
  const file = outside(`${dbpath}/${DATABASE_FILES.sqlite}`);
  const lock = outside(`${dbpath}/.rpm.lock`);
  // SQLite names its side files itself, so a link there could lead out of the root.
  for (const path of [lock, `${file}-wal`, `${file}-shm`, `${file}-journal`]) {
    if (statIfExists(path, { follow: false })?.isFile === false) {
      throw new RpmkitError("This part of the database is not a regular file", {
        place: { file: path },
      });
    }
  }
  const release = await takeTransactionLock(lock, options.onWait);
  return { place: { root, dbpath }, file, release };
}
