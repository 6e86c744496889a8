import { fileError } from "../../base/mod.ts";
import { openDatabase } from "../open_database.ts";
import { lockDatabase, type WriteOptions } from "./lock_database.ts";
import { replaceSqlite } from "./sqlite_store.ts";

/**
 * Writes a new SQLite database from the headers of the present one, of any kind, and swaps it in.
 * The records are numbered afresh. An ndb or Berkeley DB file is kept with the suffix `.rpmsave`.
 */
export async function rebuildDatabase(options: WriteOptions): Promise<void> {
  const { place, file, release } = await lockDatabase({ ...options, create: false });
  try {
    const old = await openDatabase({ ...place, digest: options.digest });
    await replaceSqlite(file, old.packages);
    try {
      if (old.backend !== "sqlite") Deno.renameSync(old.file, `${old.file}.rpmsave`);
    } catch (error) {
      throw fileError(error, "set aside the old database", old.file);
    }
  } finally {
    release();
  }
}
