import { dirname } from "@std/path";
import type { DatabaseSync, StatementSync } from "node:sqlite";
import { encodeText, fileError, RpmkitError, statIfExists } from "../../base/mod.ts";
import type { Header } from "../../header/mod.ts";
import type { InstalledPackage } from "../row.ts";
import { type IndexTable, indexTables } from "./index_tables.ts";

/** How long a write waits for another SQLite connection. */
export const BUSY_TIMEOUT_MS = 10_000;

/** The SQL of an `rpmdb.sqlite`: its records and their indexes. The caller holds rpm's lock. */
export class SqliteStore {
  #statements = new Map<string, StatementSync>();
  #tables = indexTables();

  private constructor(readonly file: string, private readonly sql: DatabaseSync) {}

  /** Opens or creates the file. */
  static async open(file: string): Promise<SqliteStore> {
    const { DatabaseSync } = await import("node:sqlite");
    let sql: DatabaseSync | undefined;
    try {
      sql = new DatabaseSync(file, { enableForeignKeyConstraints: false });
      sql.exec(`PRAGMA busy_timeout = ${BUSY_TIMEOUT_MS}; PRAGMA journal_mode = WAL;
        PRAGMA synchronous = NORMAL; PRAGMA temp_store = MEMORY`);
      return new SqliteStore(file, sql);
    } catch (error) {
      sql?.close();
      throw fileError(error, "open the database", file);
    }
  }

  #run(text: string, ...values: (string | number | Uint8Array | null)[]): number {
    try {
      if (!this.#statements.has(text)) this.#statements.set(text, this.sql.prepare(text));
      return Number(this.#statements.get(text)!.run(...values).lastInsertRowid);
    } catch (error) {
      throw fileError(error, "write the database", this.file);
    }
  }

  /** Runs synchronous work whose changes are stored together or not at all. Calls may nest. */
  atomically<T>(work: () => T): T {
    this.#run("SAVEPOINT work");
    try {
      const result = work();
      if (result instanceof Promise) throw new TypeError("Atomic work must be synchronous");
      this.#run("RELEASE work");
      return result;
    } catch (error) {
      try {
        this.sql.exec("ROLLBACK TO work; RELEASE work");
      } catch { /* After a full disk SQLite has already rolled back. */ }
      throw error;
    }
  }

  /** Makes the tables that are missing, and fills those indexes from the stored `packages`. */
  complete(packages: readonly InstalledPackage[]): void {
    const present = this.sql.prepare("SELECT name FROM sqlite_master").all().map((row) => row.name);
    this.atomically(() => {
      this.#run(`CREATE TABLE IF NOT EXISTS Packages
        (hnum INTEGER PRIMARY KEY AUTOINCREMENT, blob BLOB NOT NULL)`);
      for (const table of this.#tables.filter(({ name }) => !present.includes(name))) {
        const { name, shape } = table;
        this.#run(`CREATE TABLE "${name}" (key ${shape === "blob" ? "BLOB" : "TEXT"} NOT NULL,
          hnum INTEGER NOT NULL REFERENCES Packages (hnum), idx INTEGER NOT NULL)`);
        for (const column of { blob: [], text: ["key"], list: ["key", "hnum"] }[shape]) {
          this.#run(`CREATE INDEX "${name}_${column}_idx" ON "${name}" (${column})`);
        }
        for (const { number, header } of packages) this.#index(table, number, header);
      }
    });
  }

  #index({ name, shape, keys }: IndexTable, number: number, header: Header): void {
    const value = shape === "blob" ? "?" : "CAST(? AS TEXT)";
    const insert = `INSERT INTO "${name}" (key, hnum, idx) VALUES (${value}, ?, ?)`;
    for (const { key, index } of keys(header)) {
      // A name that is not UTF-8 goes in as its bytes.
      const exact = typeof key === "string" && !key.isWellFormed() ? encodeText(key) : key;
      this.#run(insert, exact, number, index);
    }
  }

  /** Stores a record under a free number, or the next one, and gives the number. */
  insert(blob: Uint8Array, header: Header, number?: number): number {
    const given = this.#run("INSERT INTO Packages VALUES (?, ?)", number ?? null, blob);
    for (const table of this.#tables) this.#index(table, given, header);
    return given;
  }

  delete(number: number): void {
    for (const { name } of [...this.#tables, { name: "Packages" }]) {
      this.#run(`DELETE FROM "${name}" WHERE hnum = ?`, number);
    }
  }

  /** Closes the file. SQLite then merges the WAL, unless another process is reading. */
  close(): void {
    this.sql.close();
  }
}

/** Leaves the empty side files without which rpm cannot read a folder that it may not write. */
export function keepSideFiles(file: string): void {
  for (const path of [`${file}-wal`, `${file}-shm`]) {
    try {
      Deno.openSync(path, { write: true, createNew: true, mode: Deno.statSync(file).mode! & 0o666 })
        .close();
    } catch { /* It exists, or the next writer makes it. */ }
  }
}

/** Builds a whole database beside `file`, and puts it there in one step. */
export async function replaceSqlite(
  file: string,
  packages: readonly InstalledPackage[],
): Promise<void> {
  const draft = `${file}.new`;
  const discard = (base: string, suffixes: string[]): void => {
    for (const path of suffixes.map((suffix) => base + suffix)) {
      if (statIfExists(path, { follow: false })) Deno.removeSync(path);
    }
  };
  const sides = ["-wal", "-shm", "-journal"];
  const settle = (path: string): void => {
    if (!statIfExists(`${path}-wal`)?.size) return;
    throw new RpmkitError("Cannot merge the database's WAL: it is in use, or the disk is full", {
      place: { file: path },
    });
  };
  try {
    discard(draft, ["", ...sides]);
    const store = await SqliteStore.open(draft);
    try {
      store.complete([]);
      store.atomically(() => packages.forEach(({ blob, header }) => store.insert(blob, header)));
    } finally {
      store.close();
    }
    settle(draft);
    const old = statIfExists(file);
    if (old) {
      // The old WAL must be empty first: it would be applied to the new file.
      (await SqliteStore.open(file)).close();
      settle(file);
      Deno.chmodSync(draft, old.mode! & 0o777);
      if (Deno.uid() === 0) Deno.chownSync(draft, old.uid, old.gid);
    }
    discard(file, sides);
    Deno.renameSync(draft, file);
    using folder = Deno.openSync(dirname(file));
    folder.syncSync();
    keepSideFiles(file);
  } catch (error) {
    discard(draft, ["", ...sides]);
    throw error instanceof RpmkitError ? error : fileError(error, "write the database", file);
  }
}
