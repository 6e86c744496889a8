import assert from "node:assert/strict";
import { DatabaseSync } from "node:sqlite";
import { decodeBytes } from "../../lib/base/mod.ts";
import {
  findDatabase,
  initDatabase,
  openDatabase,
  openWritableDatabase,
  rebuildDatabase,
} from "../../lib/database/mod.ts";
import { Header, Tag } from "../../lib/header/mod.ts";
import { needs, seededRandom, tempDir } from "../support/mod.ts";
import { berkeleyWith, ndbWith, row } from "./support.ts";

const named = (name: string) => new Header().set(Tag.NAME, name);
const listed = async (root: string) =>
  (await openDatabase({ root })).packages.map((one) =>
    `${one.number} ${one.header.string(Tag.NAME)}`
  );

function query(root: string, text: string) {
  const sql = new DatabaseSync(findDatabase({ root })!.file);
  try {
    return sql.prepare(text).all().flatMap(Object.values);
  } finally {
    sql.close();
  }
}

Deno.test("changes are stored, failed work is not, and numbers are not reused", async () => {
  using dir = tempDir();
  const root = dir.path;
  await assert.rejects(openWritableDatabase({ root }), /no rpm database/);
  using database = await openWritableDatabase({ root, create: true });
  await assert.rejects(initDatabase({ root }), /another transaction/);
  database.add(named("a"));
  database.remove(database.add(named("b")));
  database.add(named("c").set(Tag.BASENAMES, [decodeBytes(Uint8Array.of(97, 255))]));
  database.update(1, named("d"));
  assert.throws(() => database.atomically(() => [1, 9].map((n) => database.remove(n))), /record 9/);
  assert.equal(database.packages.length, 2);
  database.close();
  await initDatabase({ root });
  assert.deepEqual(await listed(root), ["1 d", "3 c"]);
  assert.deepEqual(query(root, "SELECT key FROM Name ORDER BY key"), ["c", "d"]);
  assert.deepEqual(query(root, "SELECT hex(key), typeof(key) FROM Basenames"), ["61FF", "text"]);
  query(root, "DELETE FROM Name");
  await rebuildDatabase({ root });
  assert.deepEqual(query(root, "SELECT hnum, key FROM Name"), [1, "d", 2, "c"]);
});

Deno.test("links do not lead the database out of the root", async () => {
  using dir = tempDir({ "root/x": "", "out/x": "" });
  const root = dir.join("root");
  Deno.symlinkSync(dir.join("out"), `${root}/db`);
  await initDatabase({ root, dbpath: "/../db" });
  const wal = `${root}${dir.join("out")}/rpmdb.sqlite-wal`;
  Deno.removeSync(wal);
  Deno.symlinkSync(dir.join("out/wal"), wal);
  await assert.rejects(initDatabase({ root, dbpath: "/db" }), /not a regular file/);
  assert.deepEqual([...Deno.readDirSync(dir.join("out"))].map(({ name }) => name), ["x"]);
});

for (const name of ["Packages.db", "Packages"]) {
  const needed = name === "Packages" ? needs("db_load") : {};
  Deno.test(`${name} is refused until it is rebuilt`, needed, async () => {
    const rows = [row(4, "a"), row(7, "b")];
    using dir = tempDir({ "var/lib/rpm/x": "" });
    const [root, file] = [dir.path, dir.join("var/lib/rpm", name)];
    if (name === "Packages") await berkeleyWith(file, rows, true, 4096);
    else Deno.writeFileSync(file, ndbWith(rows));
    await assert.rejects(initDatabase({ root }), /--rebuilddb converts/);
    await rebuildDatabase({ root });
    assert.equal(findDatabase({ root })!.backend, "sqlite");
    assert.deepEqual(await listed(root), ["1 a", "2 b"]);
    assert.ok(Deno.statSync(`${file}.rpmsave`).size > 0);
  });
}

Deno.test("a kill while writing or rebuilding leaves whole transactions", async () => {
  const lib = new URL("../../lib/", import.meta.url);
  using dir = tempDir({
    "writer.ts": `import * as db from "${lib}database/mod.ts";
      import { Header, Tag } from "${lib}header/mod.ts";
      const root = Deno.args[0], header = new Header().set(Tag.NAME, "a");
      while (Deno.ppid === Number(Deno.args[1])) {
        const database = await db.openWritableDatabase({ root, create: true });
        database.atomically(() => [database.add(header), database.add(header)]);
        console.log("stored");
        database.close();
        await db.rebuildDatabase({ root });
      }`,
  });
  const random = seededRandom(8);
  const flags = Deno.env.get("RPMKIT_DENO_FLAGS")?.split(" ").filter(Boolean) ?? [];
  const config = ["--config", decodeURIComponent(new URL("../deno.json", lib).pathname)];
  for (let round = 1; round <= 5; round++) {
    const child = new Deno.Command(Deno.execPath(), {
      args: ["run", "-A", ...config, ...flags, dir.join("writer.ts"), dir.path, `${Deno.pid}`],
      stdout: "piped",
    }).spawn();
    const reader = child.stdout.getReader();
    assert.equal((await reader.read()).done, false);
    await new Promise((resume) => setTimeout(resume, random.next() * 60));
    child.kill("SIGKILL");
    await child.status;
    await reader.cancel();
    const { length } = await listed(dir.path);
    assert.ok(length % 2 === 0 && length >= 2 * round);
    assert.deepEqual(query(dir.path, "PRAGMA integrity_check"), ["ok"]);
    assert.deepEqual(query(dir.path, "SELECT count(*) FROM Name"), [length]);
  }
});
