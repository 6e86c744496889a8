import assert from "node:assert/strict";
import { RpmkitError } from "../../lib/base/mod.ts";
import { openDatabase, readBerkeleyDb, readNdb, readSqlite } from "../../lib/database/mod.ts";
import { needs, seededRandom, tempDir } from "../support/mod.ts";
import { berkeleyWith, ndbWith, row, sqliteWith } from "./support.ts";

const ROWS = [row(1, "a"), row(2, "b", 1500), row(7, "c", 300), row(300, "d")];

/** Every change ends in a clean error or in all of the records. */
function mutate(bytes: Uint8Array, read: typeof readNdb) {
  const random = seededRandom(4);
  let refused = 0;
  for (let round = 0; round < 5000; round++) {
    const copy = bytes.slice(0, round % 20 ? undefined : random.int(bytes.length));
    for (let n = 1 + random.int(3); n > 0; n--) {
      const at = round % 2 ? random.int(copy.length) : 512 * random.int(12) + random.int(104);
      copy[at] = random.pick([0, 1, 255, random.int(256)]);
    }
    try {
      assert.equal(read(copy, "db").length, ROWS.length, `round ${round}`);
    } catch (error) {
      if (!(error instanceof RpmkitError)) throw error;
      refused++;
    }
  }
  assert.ok(refused > 500);
}

Deno.test("ndb is read, and mutations never shorten the list", () => {
  assert.deepEqual(readNdb(ndbWith(ROWS.toReversed()), "db"), ROWS);
  mutate(ndbWith(ROWS), readNdb);
});

for (const little of [true, false]) {
  const order = `${little ? "little" : "big"}-endian Berkeley DB`;

  Deno.test(`${order} is read at any page size`, needs("db_load"), async () => {
    using dir = tempDir();
    const rows = Array.from({ length: 300 }, (_, i) => row(i + 1, `p${i}`, i % 7 ? i : 60 * i));
    for (const size of [512, 4096, 65536]) {
      const bytes = await berkeleyWith(dir.join(`${size}`), rows, little, size);
      assert.deepEqual(readBerkeleyDb(bytes, "db"), rows);
    }
  });

  Deno.test(`mutations of ${order} never shorten the list`, needs("db_load"), async () => {
    using dir = tempDir();
    const bytes = await berkeleyWith(dir.join("Packages"), ROWS, little, 512);
    mutate(bytes, readBerkeleyDb);
    assert.throws(() => readBerkeleyDb(bytes.fill(0, 512, 1536), "db"), /nothing leads to page/);
  });
}

Deno.test("sqlite is read with its WAL, and its folder stays as it was", async () => {
  using dir = tempDir({ "a ?#%41/other": "" });
  const folder = dir.join("a ?#%41");
  const file = `${folder}/rpmdb.sqlite`;
  const contents = () =>
    [...Deno.readDirSync(folder)].map(({ name }) => name).sort()
      .map((name) => [name, Deno.readFileSync(`${folder}/${name}`)]);
  const expect = async (rows: unknown) => {
    const before = contents();
    assert.deepEqual(await readSqlite(file), rows);
    assert.deepEqual(contents(), before);
  };
  sqliteWith(file, ROWS.slice(0, 2)).close();
  await expect(ROWS.slice(0, 2));
  const writer = sqliteWith(file, ROWS.slice(2));
  writer.exec("BEGIN; DELETE FROM Packages");
  assert.ok(Deno.statSync(`${file}-wal`).size > 0);
  await expect(ROWS);
  writer.close();
});

Deno.test("a missing, empty, foreign or cut database is an error", async () => {
  using dir = tempDir();
  await assert.rejects(openDatabase({ root: dir.path }), /no rpm database in .*sysimage.* or /);
  sqliteWith(dir.join("whole"), [row(1, "a", 20000)]).close();
  const whole = Deno.readFileSync(dir.join("whole"));
  for (const name of ["Packages", "Packages.db", "rpmdb.sqlite"]) {
    for (const data of ["", "text".repeat(2000), whole.slice(0, -4096)]) {
      const file = dir.write(name, data);
      await assert.rejects(openDatabase({ dbpath: dir.path }), { place: { file } });
    }
  }
});

Deno.test("both usual places are tried, and links stay inside the root", async () => {
  using dir = tempDir({ "data/Packages.db": ndbWith(ROWS), "var/lib/other": "" });
  const found = async (dbpath?: string) => (await openDatabase({ root: dir.path, dbpath })).file;
  const link = dir.join("var/lib/rpm");
  for (const target of ["/data", "../../../../../../data"]) {
    Deno.symlinkSync(target, link);
    assert.equal(await found(), dir.join("data/Packages.db"));
    Deno.removeSync(link);
  }
  Deno.symlinkSync("rpm", link);
  await assert.rejects(found(), /Too many levels/);
  const newer = dir.write("usr/lib/sysimage/rpm/Packages.db", ndbWith([]));
  assert.equal(await found(), newer);
  assert.equal(await found("/data"), dir.join("data/Packages.db"));
});
