import { RpmkitError } from "../../base/mod.ts";
import { decodeHeader, encodeAmendedHeader, type Header, Tag } from "../../header/mod.ts";
import { findDatabase } from "../find_database.ts";
import { type Database, openDatabase } from "../open_database.ts";
import type { InstalledPackage } from "../row.ts";
import { lockDatabase, type WriteOptions } from "./lock_database.ts";
import { keepSideFiles, replaceSqlite, SqliteStore } from "./sqlite_store.ts";

/** A SQLite database under rpm's transaction lock. Each change is atomic, and stored at once. */
export class WritableDatabase implements Database {
  readonly backend = "sqlite";
  readonly file: string;
  readonly root: string;
  /** Every package, by rising number. A change makes a new list, and leaves the old one alone. */
  packages: InstalledPackage[];
  #store: SqliteStore;
  #release?: () => void;

  constructor({ file, root, packages }: Database, store: SqliteStore, release: () => void) {
    this.file = file;
    this.root = root;
    this.packages = packages;
    this.#store = store;
    this.#release = release;
  }

  /** Stores a header from `installedHeader`, and gives its record's number. */
  add(header: Header): number {
    return this.atomically(() => this.#insert(header));
  }

  /** Replaces a record's header, as when the states of its files change. */
  update(number: number, header: Header): void {
    this.atomically(() => {
      this.remove(number);
      this.#insert(header, number);
    });
  }

  remove(number: number): void {
    const rest = this.packages.filter((one) => one.number !== number);
    if (rest.length === this.packages.length) {
      throw new RpmkitError(`The database has no record ${number}`, { place: { file: this.file } });
    }
    this.#store.atomically(() => this.#store.delete(number));
    this.packages = rest;
  }

  /** Runs synchronous work whose changes are stored together, or not at all. */
  atomically<T>(work: () => T): T {
    const before = this.packages;
    try {
      return this.#store.atomically(work);
    } catch (error) {
      this.packages = before;
      throw error;
    }
  }

  /** Closes the file and releases the lock. A second call does nothing. */
  close(): void {
    const release = this.#release;
    if (!release) return;
    this.#release = undefined;
    try {
      this.#store.close();
      keepSideFiles(this.file);
    } finally {
      release();
    }
  }

  [Symbol.dispose](): void {
    this.close();
  }

  #insert(given: Header, wanted?: number): number {
    const blob = encodeAmendedHeader(given.clone().delete(Tag.DBINSTANCE));
    const header = decodeHeader(blob, this.file);
    if (!header.string(Tag.NAME)) throw new RpmkitError("Cannot store a package with no name");
    const number = this.#store.insert(blob, header, wanted);
    const added = { number, blob, header: header.set(Tag.DBINSTANCE, number) };
    this.packages = [...this.packages, added].sort((a, b) => a.number - b.number);
    return number;
  }
}

/** Takes the transaction lock, and reads the database. ndb and Berkeley DB are refused. */
export async function openWritableDatabase(options: WriteOptions): Promise<WritableDatabase> {
  const { place, file, release } = await lockDatabase(options);
  let store: SqliteStore | undefined;
  try {
    const found = findDatabase(place);
    if (!found) await replaceSqlite(file, []);
    else if (found.backend !== "sqlite") {
      throw new RpmkitError(
        `Only SQLite databases are written, and this is ${found.backend}. --rebuilddb converts it`,
        { place: { file: found.file } },
      );
    }
    const database = await openDatabase({ ...place, digest: options.digest });
    store = await SqliteStore.open(file);
    store.complete(database.packages);
    return new WritableDatabase(database, store, release);
  } catch (error) {
    store?.close();
    release();
    throw error;
  }
}

/** Makes an empty database where there is none. One that exists keeps its packages. */
export async function initDatabase(options: WriteOptions): Promise<void> {
  (await openWritableDatabase({ ...options, create: true })).close();
}
