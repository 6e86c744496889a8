import assert from "node:assert/strict";
import { DatabaseSync } from "node:sqlite";
import { statIfExists } from "../../lib/base/mod.ts";
import {
  importKeys,
  initDatabase,
  installedHeader,
  openDatabase,
  openWritableDatabase,
  rebuildDatabase,
} from "../../lib/database/mod.ts";
import { Tag } from "../../lib/header/mod.ts";
import { openSource, readKeys, readPackage } from "../../lib/package/mod.ts";
import { needs, runProgram, tempDir } from "../support/mod.ts";
import { succeed } from "./support.ts";

const SPEC = `Name: a
Version: 1
Release: 1
Summary: s
License: MIT
BuildArch: noarch
Prefix: /opt
Provides: p = 1, p = 2
Requires: r1, r1 > 2, (x if y else z), (m and (n or o)), (w with w > 1)
Requires(post): rpost
Requires(preun): rpreun
Requires(postun): rpostun
Requires(pretrans): rpretrans
Requires(posttrans): rposttrans
Requires(verify): rverify
Requires(pre,postun): rboth
Requires(pre): (pa or pb)
Conflicts: c, (c1 unless c2)
Obsoletes: ob
Recommends: (re if rf)
Suggests: su
Supplements: (s1 and s2)
Enhances: en
%description
%install
mkdir -p %buildroot/opt/d %buildroot/opt/e; echo >%buildroot/opt/d/f; echo >%buildroot/opt/e/f
%triggerin -- t1, t2
:
%triggerun -- t1
:
%filetriggerin -- /usr/a /usr/b
:
%filetriggerun -- /usr/a
:
%transfiletriggerin -- /usr/c
:
%transfiletriggerun -- /usr/c
:
%pre -p <lua>
io.open("/held", "w"):close()
for i = 1, 60 do if posix.access("/go") then break end posix.sleep(1) end
%files
/opt/*
`;

const RPM = needs("rpm", "rpmbuild", "rpmdb");
const JUSTDB = ["--justdb", "--nodeps", "--noscripts", "--notriggers"];

async function build(dir: ReturnType<typeof tempDir>) {
  await succeed("rpmbuild", ["-bb", "-D", `_topdir ${dir.path}`, dir.write("a.spec", SPEC)]);
  return dir.join("RPMS/noarch/a-1-1.noarch.rpm");
}

/** Every table's rows, and the names of the SQL indexes. */
function contents(dbpath: string) {
  const sql = new DatabaseSync(`${dbpath}/rpmdb.sqlite`);
  const all = sql.prepare(
    "SELECT * FROM sqlite_master WHERE name NOT LIKE 'sqlite%' ORDER BY name",
  );
  const found = all.all().map(({ name, type }) => [
    name,
    type === "table" && sql.prepare(`SELECT * FROM "${name}" ORDER BY 1, 2, rowid`).all()
      .map((row) => JSON.stringify(row)).sort(),
  ]);
  sql.close();
  return found;
}

Deno.test("our database equals rpm's, and rpm carries on with it", RPM, async () => {
  using dir = tempDir();
  const file = await build(dir);
  const [theirs, dbpath] = [dir.join("theirs"), dir.join("ours")];
  const rpm = (...args: string[]) => succeed("rpm", ["--dbpath", dbpath, ...args]);
  await succeed("rpm", ["--dbpath", theirs, "-i", ...JUSTDB, file]);
  const [{ header }] = (await openDatabase({ dbpath: theirs })).packages;
  const [time, tid] = [header.number(Tag.INSTALLTIME), header.number(Tag.INSTALLTID)];
  const color = header.number(Tag.INSTALLCOLOR);
  const pkg = await readPackage(await openSource(file));
  pkg.reader.close();
  using database = await openWritableDatabase({ dbpath, create: true });
  database.add(installedHeader(pkg, { time, tid, color }));
  assert.deepEqual(contents(dbpath), contents(theirs));
  const refused = await runProgram("rpm", ["--dbpath", dbpath, "-e", ...JUSTDB, "a"], {
    stdin: "",
  });
  assert.match(refused.stderr, /transaction lock/);
  database.update(
    1,
    database.packages[0].header.clone().set(Tag.DIRNAMES, ["/x/", "/x/d/", "/x/e/"]),
  );
  database.close();
  for (
    const query of [
      "-qa",
      "-qf /x/d/f",
      "-q --whatprovides p",
      "-q --whatrequires n",
      "-q --triggeredby t2",
    ]
  ) {
    assert.match(await rpm(...query.split(" ")), /^a-1-1.noarch\n/, query);
  }
  await succeed("rpmdb", ["--dbpath", dbpath, "--verifydb"]);
  await rpm("-e", ...JUSTDB, "a");
  const before = contents(theirs);
  await rebuildDatabase({ dbpath: theirs });
  assert.deepEqual(contents(theirs), before);
  using other = await openWritableDatabase({ dbpath: theirs });
  other.remove(1);
  assert.deepEqual(contents(theirs), contents(dbpath));
});

Deno.test("a lock that rpm holds is refused or awaited", RPM, async () => {
  using dir = tempDir({ "root/db/x": "" });
  const place = { root: dir.join("root"), dbpath: "/db" };
  const args = [
    "--root",
    place.root,
    "--dbpath",
    "/db",
    "-i",
    "--nodeps",
    "--notriggers",
    await build(dir),
  ];
  let ended = false;
  const running =
    (Deno.uid() === 0 ? runProgram("rpm", args) : runProgram("unshare", ["-r", "rpm", ...args]))
      .finally(() => ended = true);
  while (!ended && !statIfExists(dir.join("root/held"))) {
    await new Promise((go) => setTimeout(go, 20));
  }
  if (ended) assert.fail((await running).stderr);
  await assert.rejects(initDatabase(place), /another transaction/);
  using database = await openWritableDatabase({ ...place, onWait: () => dir.write("root/go", "") });
  await running;
  assert.equal(database.packages.length, 1);
});

Deno.test("rpm sees an imported key as it sees its own", needs("rpm", "gpg"), async () => {
  using dir = tempDir();
  const gpg = (...args: string[]) => succeed("gpg", ["--homedir", dir.path, "--batch", ...args]);
  const file = dir.join("key.asc");
  const recipe = "%no-protection\nKey-Type: RSA\nKey-Length: 2048\nSubkey-Type: RSA\n" +
    "Subkey-Length: 2048\nName-Real: Packager\nName-Email: packager@example.org\n";
  try {
    await gpg("--faked-system-time", "1700000000!", "--generate-key", dir.write("recipe", recipe));
    await gpg("--armor", "--output", file, "--export");
  } finally {
    await succeed("gpgconf", ["--homedir", dir.path, "--kill", "all"]);
  }
  const keys = await readKeys(Deno.readFileSync(file), file);
  using database = await openWritableDatabase({ dbpath: dir.join("ours"), create: true });
  assert.equal((await importKeys(database, keys)).length, 1);
  assert.equal((await importKeys(database, keys)).length, 0);
  database.close();
  const shown = async (name: string) => {
    await succeed("rpm", ["--dbpath", dir.join(name), "--import", file]);
    const format = "%{NEVRA} %{SUMMARY} %{GROUP} %{BUILDTIME} [%{PROVIDENEVRS} %{PROVIDEFLAGS}\n]";
    return succeed("rpm", ["--dbpath", dir.join(name), "-qa", "--qf", format]);
  };
  assert.equal(await shown("ours"), await shown("theirs"));
});
