import assert from "node:assert/strict";
import { filesLine, saveFiles } from "../../lib/python/mod.ts";
import { run, tempDir } from "../support/mod.ts";

const SITE = "/usr/lib/python3.13/site-packages";
const wheel = (name: string, paths: string[], site = SITE) => ({
  [`${site}/${name}-1.dist-info/METADATA`]: `Name: ${name}\nVersion: 1\n`,
  [`${site}/${name}-1.dist-info/RECORD`]: paths.map((path) => `${path},,\r\n`).join(""),
});

Deno.test("savefiles lists one of several wheels, and writes its modules", async () => {
  using dir = tempDir({
    ...wheel("a_b", ["ab.py", "_c.abi3.so", "../../../bin/ab"]),
    ...wheel("z", ["z.py"]),
  });
  const args = ["--buildroot", dir.path, "ab", "_*", "--output-modules", dir.join("modules")];
  assert.match((await run("savefiles", args)).stderr, /Several distributions.*--dist-name/);
  assert.equal(
    (await run("savefiles", [...args, "-D", "A.b"])).stdout,
    `${SITE}/__pycache__/ab.cpython-313{,.opt-?}.pyc\n${SITE}/_c.abi3.so\n${SITE}/ab.py\n`,
  );
  assert.equal(dir.read("modules"), "ab\n");
  assert.equal((await run("savefiles", [...args, "-M"])).code, 2);
});

Deno.test("savefiles says what is wrong", async () => {
  using dir = tempDir(wheel("a", ["a.py"], "/usr/lib/python3/dist-packages"));
  const save = (more: object) =>
    saveFiles({ buildroot: dir.path, globs: ["a"], pythonVersion: "3.9", ...more });
  await assert.rejects(save({ globs: ["a", "b*", "a.c"] }), /matches b\*, a\.c\. .*modules: a/);
  await assert.rejects(save({ globs: [] }), /has modules/);
  await assert.rejects(save({ assertLicense: true }), /License-File/);
  await assert.rejects(save({ distName: "b" }), /matches b\. Installed: a/);
  await assert.rejects(save({ pythonVersion: undefined }), /--python-version/);
  for (const text of ["", "a.py\n", '"a.py,,\n']) {
    await assert.rejects(save({ record: dir.write("RECORD", text) }), /Not a valid RECORD/);
  }
  assert.deepEqual((await save({ existingBytecode: true })).files, [
    "/usr/lib/python3/dist-packages/a.py",
  ]);
});

Deno.test("names are escaped for rpm 4.19 and later", () => {
  assert.equal(filesLine({ path: '/a "%[\\', directive: "%dir" }), '%dir "/a \\"%%[\\\\"');
  assert.equal(filesLine({ path: "/a [b]", glob: "*" }), "/a\\ \\[b\\]*");
  assert.throws(() => filesLine({ path: "/a\nb" }), /Rename the file/);
});
