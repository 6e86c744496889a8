import assert from "node:assert/strict";
import { statIfExists } from "../../lib/base/mod.ts";
import { buildSpec, unpackSourcePackage, unpackTarballSpec } from "../../lib/build/mod.ts";
import { folderDanger } from "../../lib/build/run/folder_danger.ts";
import { loadMacros } from "../../lib/macro/mod.ts";
import { needs, run, runProgram, tempDir, testEnv } from "../support/mod.ts";

const spec = (body, tags = "") =>
  `Name: t\nVersion: 1\nRelease: 1\nSummary: T\nLicense: MIT\nBuildArch: noarch\n${tags}\n%description\nT\n${body}\n`;
const INSTALL = "%install\nmkdir -p %{buildroot}/opt\necho x > %{buildroot}/opt/x\n";
const defines = (
  dir,
) => [`_topdir ${dir.path}/top`, `_sourcedir ${dir.path}`, `_tmppath ${dir.path}/tmp`];
const sh = async (dir, script) =>
  assert.equal((await runProgram("sh", ["-ec", script], { cwd: dir.path })).code, 0);

async function build(dir, options = {}, env = {}) {
  const macros = await loadMacros({
    env: testEnv(env),
    actions: defines(dir).map((define) => ({ define })),
  });
  return await buildSpec(dir.join("t.spec"), macros, { output() {}, ...options });
}

Deno.test("dangerous folders are told from safe ones", () => {
  const kept = { home: "/srv/people/packager" };
  for (
    const path of [
      "",
      " ",
      "/",
      "//",
      "/a/..",
      "/usr",
      "/usr/local",
      "/home/x",
      "/tmp",
      "rel",
      "/a/%{b}",
      "/srv/people",
    ]
  ) {
    assert.ok(folderDanger(path, kept), path);
  }
  for (
    const path of [
      "/tmp/root",
      "/var/tmp/root",
      "/srv/people/packager/root",
      "/usr/src/packages/BUILD/t",
    ]
  ) {
    assert.equal(folderDanger(path, kept), undefined, path);
  }
});

Deno.test("a build root that holds the spec or somebody's files is refused", async () => {
  using dir = tempDir({ "t.spec": spec(`${INSTALL}%files\n/opt/x`), "mine/file": "kept" });
  Deno.symlinkSync(dir.path, dir.join("link"));
  await assert.rejects(build(dir, { buildRoot: dir.join("link") }), /holds the spec/);
  await assert.rejects(build(dir, { buildRoot: dir.join("mine") }), /did not make/);
  assert.equal(dir.read("mine/file"), "kept");
  for (const _ of [1, 2]) await build(dir, { stage: "i", buildRoot: dir.join("new") });
  assert.equal(dir.read("new/opt/x"), "x\n");
});

Deno.test("each stage runs its sections", async () => {
  const steps = ["prep", "conf", "build", "install", "check", "clean"];
  const body = steps.map((step) => `%${step}\nprintf '${step} ' >> %{_sourcedir}/log\n`).join("");
  using dir = tempDir({ "t.spec": spec(`${body}%files`) });
  for (
    const [options, log, count] of [
      [{ stage: "s" }, "", 1],
      [{ stage: "c" }, "prep conf build ", 0],
      [{ stage: "i", shortCircuit: true }, "install check ", 0],
      [{ stage: "b", noCheck: true, noPrep: true }, "conf build install clean ", 1],
      [{ stage: "a" }, "prep conf build install check clean ", 2],
    ]
  ) {
    dir.write("log", "");
    assert.equal((await build(dir, options)).packages.length, count);
    assert.equal(dir.read("log"), log);
  }
  assert.equal(statIfExists(dir.join("top/BUILD/t-1-build")), undefined);
});

Deno.test(
  "sources are unpacked and patched, and come back out",
  needs("xz", "bzip2", "patch"),
  async () => {
    const text = spec(
      "%prep\n%autosetup -C -p1 -a1",
      "Source0: t.tar.xz\nSource1: u.tar.bz2\nPatch: p.gz",
    );
    using dir = tempDir({
      "t.spec": text,
      "up/t.spec": text,
      "up/.f": "a\n",
      p: "--- a/.f\n+++ b/.f\n@@ -1 +1 @@\n-a\n+b\n",
    });
    await sh(dir, "tar -cJf t.tar.xz up; tar -cjf u.tar.bz2 up; gzip p; mkdir out");
    await build(dir, { stage: "p" });
    assert.equal(dir.read("top/BUILD/t-1-build/t-1/.f"), "b\n");
    assert.equal(dir.read("top/BUILD/t-1-build/t-1/up/.f"), "a\n");
    const [source] = (await build(dir, { stage: "s" })).packages;
    for (
      const [unpack, file] of [[unpackTarballSpec, dir.join("t.tar.xz")], [
        unpackTarballSpec,
        dir.join("u.tar.bz2"),
      ], [unpackSourcePackage, source]]
    ) {
      assert.equal(Deno.readTextFileSync((await unpack(file, dir.join("out"))).spec), text);
    }
    Deno.truncateSync(dir.join("t.tar.xz"), Deno.statSync(dir.join("t.tar.xz")).size - 4);
    await assert.rejects(build(dir, { stage: "p" }), /%prep failed/);
  },
);

Deno.test("%find_lang, $RPMKIT and spec parts serve a build", async () => {
  using dir = tempDir({
    "t.spec": spec(`%install
mkdir -p %{buildroot}/usr/share/locale/{de,pt_BR}/LC_MESSAGES
touch %{buildroot}/usr/share/locale/{de,pt_BR}/LC_MESSAGES/t.mo
%find_lang t
"$RPMKIT" vercmp --version
printf '%%%%package x\\nSummary: X\\n%%%%description x\\nX\\n%%%%files x\\n' > %{specpartsdir}/x.specpart
%files -f t.lang`),
  });
  assert.equal((await build(dir, { stage: "b", clean: false })).packages.length, 2);
  assert.equal(
    dir.read("top/BUILD/t-1-build/t.lang"),
    "%lang(de) /usr/share/locale/de/LC_MESSAGES/t.mo\n%lang(pt) /usr/share/locale/pt_BR/LC_MESSAGES/t.mo\n",
  );
});

Deno.test("a failed or interrupted section is named, and leaves no package", async () => {
  using dir = tempDir({ "t.spec": spec("%clean\nexit 3\n%files") });
  await assert.rejects(build(dir), /%clean failed with exit status 3. Its script is .*clean.sh/);
  assert.deepEqual(
    ["RPMS", "SRPMS"].flatMap((it) => [...Deno.readDirSync(dir.join("top", it))]),
    [],
  );
  dir.write("t.spec", spec("%build\nsleep 600\n%files"));
  const stop = new AbortController();
  await assert.rejects(
    build(dir, { signal: stop.signal, output: () => stop.abort() }),
    /%build was interrupted/,
  );
});

Deno.test("SOURCE_DATE_EPOCH gives the same bytes in any folder", async () => {
  const once = async () => {
    using dir = tempDir({ "t.spec": spec(`${INSTALL}%files\n/opt/x`) });
    return (await build(dir, {}, { SOURCE_DATE_EPOCH: "1700000000" })).packages.map((it) =>
      Deno.readFileSync(it).toHex()
    );
  };
  assert.deepEqual(await once(), await once());
});

Deno.test("unmet generated BuildRequires exit 11", needs("rpm"), async () => {
  using dir = tempDir({ "t.spec": spec(`${INSTALL}%files\n/opt/x`) });
  const [built] = (await build(dir, { stage: "b" })).packages;
  dir.write(
    "t.spec",
    spec("%generate_buildrequires\necho 't >= 2'\necho /opt/x", "BuildRequires: t = 1"),
  );
  const args = [
    "-br",
    "t.spec",
    "--dbpath",
    dir.join("db"),
    ...defines(dir).flatMap((it) => ["-D", it]),
  ];
  const unchecked = await run("buildrpm", args, { cwd: dir.path });
  assert.equal(unchecked.code, 0);
  assert.match(unchecked.stderr, /unchecked: t = 1/);
  await sh(dir, `rpm -i --justdb --nodeps --dbpath "$PWD/db" '${built}'`);
  const { code, stdout, stderr } = await run("buildrpm", args, { cwd: dir.path });
  assert.equal(code, 11);
  assert.match(stderr, /dependencies:\n\tt >= 2 is needed\n$/);
  assert.match(stdout, /buildreqs\.nosrc\.rpm/);
});

Deno.test("-br --nodeps lists generated BuildRequires, under the changelog's date", async () => {
  const log = "%changelog\n* Thu Jan 01 2026 Packager <packager@example.org>\n- First";
  using dir = tempDir({
    "t.spec": spec(`%generate_buildrequires\necho "day = $SOURCE_DATE_EPOCH"\n${log}`),
  });
  const { packages } = await build(dir, { stage: "r", noDeps: true }).catch((error) => error);
  assert.match(packages[0], /buildreqs\.nosrc\.rpm$/);
  assert.match((await run("qf", ["-p", "--requires", packages[0]])).stdout, /^day = 1767225600$/m);
});
