import { resolve } from "@std/path";
import { fileError, reasonOf, RpmkitError, statIfExists } from "../base/mod.ts";
import { damagedDatabase, type Row } from "./row.ts";

/** How often a database that changes while it is read is tried. */
export const MAX_READ_ATTEMPTS = 5;

/** What SQLite appends to a database's name for the files that hold unmerged changes. */
const JOURNALS = ["-wal", "-journal"];

async function queryRows(location: string, readOnly: boolean, file: string): Promise<Row[]> {
  const { DatabaseSync } = await import("node:sqlite");
  try {
    const database = new DatabaseSync(location, { readOnly });
    try {
      const [verdict] = Object.values(database.prepare("PRAGMA quick_check(Packages)").get()!);
      if (verdict !== "ok") throw damagedDatabase(file, String(verdict).split("\n")[1] ?? verdict);
      const rows = database.prepare("SELECT hnum, blob FROM Packages ORDER BY hnum").all();
      return rows.map(({ hnum, blob }) => {
        if (typeof hnum === "number" && blob instanceof Uint8Array) return { number: hnum, blob };
        throw damagedDatabase(file, `record ${hnum} holds no header`);
      });
    } finally {
      database.close();
    }
  } catch (error) {
    throw fileError(error, "read the database", file);
  }
}

/** Even a read-only connection makes files beside a database, unless it is told to ignore the WAL. */
async function readOnce(file: string): Promise<Row[]> {
  const journals = JOURNALS.filter((suffix) => statIfExists(file + suffix)?.size);
  if (journals.length === 0) {
    const path = resolve(file).replace(/[%?#]/g, encodeURIComponent);
    return queryRows(`file:${path}?immutable=1`, true, file);
  }
  let folder: string | undefined;
  try {
    folder = Deno.makeTempDirSync({ prefix: "rpmkit-" });
    const copy = `${folder}/copy`;
    for (const suffix of ["", ...journals]) {
      Deno.copyFileSync(file + suffix, copy + suffix);
      Deno.chmodSync(copy + suffix, 0o600);
    }
    return await queryRows(copy, false, file);
  } catch (error) {
    if (error instanceof RpmkitError) throw error;
    throw new RpmkitError(
      `Cannot copy the database and its journal to a temporary folder (TMPDIR): ${reasonOf(error)}`,
      { place: { file }, cause: error },
    );
  } finally {
    if (folder) Deno.removeSync(folder, { recursive: true });
  }
}

function stateOf(file: string): string {
  return ["", ...JOURNALS].map((suffix) => {
    const info = statIfExists(file + suffix);
    return info?.size ? `${info.ino} ${info.size} ${info.mtime?.getTime()}` : "";
  }).join();
}

/** The records of an `rpmdb.sqlite` and its WAL, by number. Nothing is written beside it. */
export async function readSqlite(file: string): Promise<Row[]> {
  for (let attempt = 0; attempt < MAX_READ_ATTEMPTS; attempt++) {
    const before = stateOf(file);
    try {
      const rows = await readOnce(file);
      if (stateOf(file) === before) return rows;
    } catch (error) {
      if (stateOf(file) === before) throw error;
    }
  }
  throw new RpmkitError("The database keeps changing. Try again when the transaction has ended", {
    place: { file },
  });
}
