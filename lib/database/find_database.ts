import { join, resolve } from "@std/path";
import { RpmkitError, statIfExists } from "../base/mod.ts";
import { resolveInRoot } from "./resolve_in_root.ts";

/** Where distributions keep the database, in the order tried. */
export const DATABASE_FOLDERS: readonly string[] = ["/usr/lib/sysimage/rpm", "/var/lib/rpm"];

/** Each kind of database and its file's name, in the order tried. */
export const DATABASE_FILES = {
  sqlite: "rpmdb.sqlite",
  ndb: "Packages.db",
  bdb: "Packages",
} as const;

/** A kind of database, by rpm's name for it. */
export type Backend = keyof typeof DATABASE_FILES;

/** Where to look for a database. */
export interface DatabasePlace {
  /** The top of the installed system. The default is `/`. */
  root?: string;
  /** The database's folder, inside the root where one is given. */
  dbpath?: string;
}

/** A database that was found. `file` includes the root. */
export interface DatabaseFile {
  backend: Backend;
  file: string;
}

/** The first database at the given or the usual places, if there is one. */
export function findDatabase({ root, dbpath }: DatabasePlace = {}): DatabaseFile | undefined {
  const top = root ?? "/";
  const given = root === undefined && dbpath !== undefined ? resolve(dbpath) : dbpath;
  for (const folder of given === undefined ? DATABASE_FOLDERS : [given]) {
    for (const backend of Object.keys(DATABASE_FILES) as Backend[]) {
      const file = join(top, resolveInRoot(top, `${folder}/${DATABASE_FILES[backend]}`));
      const info = statIfExists(file);
      if (info?.isFile) return { backend, file };
      if (info) throw new RpmkitError("The database is not a regular file", { place: { file } });
    }
  }
}

/** The error for a place where {@link findDatabase} found nothing. */
export function missingDatabase({ root = "", dbpath }: DatabasePlace): RpmkitError {
  const folders = (dbpath === undefined ? DATABASE_FOLDERS : [dbpath]).map((f) => join(root, f));
  return new RpmkitError(
    `There is no rpm database in ${folders.join(" or ")}. ` +
      "Name a system with --root, or a database's folder with --dbpath",
  );
}
