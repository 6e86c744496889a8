import assert from "node:assert/strict";
import { DatabaseSync } from "node:sqlite";
import type { Row } from "../../lib/database/mod.ts";
import { encodeHeader, Header, Tag } from "../../lib/header/mod.ts";
import { runProgram } from "../support/mod.ts";

export async function succeed(program: string, args: string[], stdin?: string) {
  const { code, stdout, stderr } = await runProgram(program, args, { stdin });
  assert.equal(code, 0, stderr);
  return stdout;
}

export function row(number: number, name: string, size = 0): Row {
  const header = new Header().set(Tag.NAME, name).set(Tag.VERSION, "1").set(Tag.RELEASE, "2")
    .set(Tag.ARCH, "noarch").set(Tag.URL, "x".repeat(size));
  return { number, blob: encodeHeader(header) };
}

/** A sqlite database in WAL mode, still open. */
export function sqliteWith(file: string, rows: Row[]) {
  const database = new DatabaseSync(file);
  database.exec(`PRAGMA journal_mode = WAL; PRAGMA synchronous = OFF;
    CREATE TABLE IF NOT EXISTS Packages (hnum INTEGER PRIMARY KEY, blob BLOB NOT NULL)`);
  for (const { number, blob } of rows) {
    database.prepare("INSERT INTO Packages VALUES (?, ?)").run(number, blob);
  }
  return database;
}

/** Has Berkeley DB's own tool write the rows. */
export async function berkeleyWith(file: string, rows: Row[], little: boolean, pageSize: number) {
  const lines = [{ number: 0, blob: new Uint8Array(4) }, ...rows].flatMap(({ number, blob }) => {
    const key = new Uint8Array(4);
    new DataView(key.buffer).setUint32(0, number, little);
    return [key, blob].map((bytes) => ` ${bytes.toHex()}`);
  });
  const head = ["VERSION=3", "format=bytevalue", "type=hash", `db_pagesize=${pageSize}`];
  const dump = [...head, "HEADER=END", ...lines, "DATA=END", ""].join("\n");
  await succeed("db_load", ["-c", `db_lorder=${little ? 1234 : 4321}`, file], dump);
  return Deno.readFileSync(file);
}

export function ndbWith(rows: Row[]) {
  const blocks = ({ blob }: Row) => Math.ceil((blob.length + 28) / 16);
  const bytes = new Uint8Array(rows.reduce((size, one) => size + 16 * blocks(one), 4096));
  const put = (at: number, ...words: (string | number)[]) =>
    words.forEach((word, i) => {
      if (typeof word === "string") bytes.set(new TextEncoder().encode(word), at + 4 * i);
      else new DataView(bytes.buffer).setUint32(at + 4 * i, word, true);
    });
  put(0, "RpmP", 0, 1, 1);
  for (let at = 32; at < 4096; at += 16) put(at, "Slot");
  let start = 4096;
  rows.forEach((one, i) => {
    const end = start + 16 * blocks(one);
    put(32 + 16 * i, "Slot", one.number, start / 16, blocks(one));
    put(start, "BlbS", one.number, 1, one.blob.length);
    bytes.set(one.blob, start + 16);
    let [low, high] = [1, 0];
    for (const byte of bytes.subarray(start, end - 12)) {
      low = (low + byte) % 65521;
      high = (high + low) % 65521;
    }
    put(end - 12, high * 65536 + low, one.blob.length, "BlbE");
    start = end;
  });
  return bytes;
}
