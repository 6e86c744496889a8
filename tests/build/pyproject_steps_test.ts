import assert from "node:assert/strict";
import { parseOverride, patchMetadata } from "../../lib/python/mod.ts";
import { needs, PYTHON, run, runProgram, tempDir } from "../support/mod.ts";
import { SPEC, succeed } from "./pyproject_demo.ts";

const step = (dir, ...args) =>
  run("pyprojectmacros", ["--python", PYTHON, ...args], { cwd: dir.path });
const SITES = [
  "--buildroot=root",
  "--sitelib=/lib/site",
  "--sitearch=/lib64/site",
  "--lists=lists",
];
const INSTALL = ["install", ...SITES, "--prefix=/usr", "--bindir=/usr/bin", "--shebang-flags=s"];

function wheel(dir, files) {
  const all = {
    "x-1.dist-info/WHEEL": "Wheel-Version: 1.0\nRoot-Is-Purelib: false\n",
    "x-1.dist-info/METADATA": "Name: x\n",
    ...files,
  };
  const code = `import json, sys, zipfile
with zipfile.ZipFile(sys.argv[1], "w") as z:
    for name, text in json.loads(sys.argv[2]).items(): z.writestr(name, text)`;
  const file = dir.write("pyproject-wheeldir/x-1-py3-none-any.whl", "");
  return succeed(runProgram(PYTHON, ["-c", code, file, JSON.stringify(all)]));
}

async function fails(running, message, code = 1) {
  const result = await running;
  assert.match(result.stderr, message);
  assert.equal(result.code, code);
}

Deno.test("a query of a pyproject spec needs no process", async () => {
  using dir = tempDir({ "demo.spec": SPEC });
  const args = ["--distro", "fedora-44", "--qf", "%{NAME} ", dir.join("demo.spec")];
  const { stdout } = await succeed(run("qf", args));
  assert.equal(stdout, "python-demo python3-demo python3-demo+fast ");
});

Deno.test("overrides change only the fields that they name", () => {
  const overrides = ["a_b:set_upper:3", "c:ignore"].map(parseOverride);
  const kept = "Requires-Dist: cc (<1)\r\n\r\nRequires-Dist: c\r\n";
  const text =
    `Name: x\r\nRequires-Dist: A.b (<2)\r\nrequires-dist: c ;\r\n extra == 'e'\r\n${kept}`;
  assert.equal(patchMetadata(text, overrides), `Name: x\r\nRequires-Dist: A.b<3\r\n${kept}`);
});

Deno.test("install follows the scheme that it is given", needs(PYTHON), async () => {
  using dir = tempDir();
  await wheel(dir, {
    "x.py": "",
    "template.py": "{{ if }}",
    "x-1.data/purelib/y.py": "",
    "x-1.data/data/share/a, b": "data",
    "x-1.data/scripts/flags": "#!python -sW error\n",
    "x-1.data/scripts/shell": "#!/bin/sh\n",
  });
  assert.match((await succeed(step(dir, ...INSTALL))).stderr, /template.py is not compiled/);
  assert.equal(dir.read("root/lib64/site/x.py") + dir.read("root/lib/site/y.py"), "");
  assert.equal(dir.read("root/usr/share/a, b"), "data");
  assert.equal(dir.read("root/usr/bin/flags"), `#!${PYTHON} -sW error\n`);
  assert.equal(dir.read("root/usr/bin/shell"), "#!/bin/sh\n");
  assert.match(dir.read("lists/record"), /^"..\/..\/usr\/share\/a, b",,/m);
});

Deno.test("bad input to a step is an error", needs(PYTHON), async () => {
  using dir = tempDir({ "here.py": "", "root/lib/site/quits.py": "raise SystemExit(0)" });
  await fails(step(dir, ...INSTALL), /No wheel/);
  await wheel(dir, { "../out.py": "" });
  await fails(step(dir, ...INSTALL), /outside its folder/);
  await fails(step(dir, "patch-dependency", "--overrides=o", "a:drop"), /Invalid override/, 2);
  await fails(step(dir, "wheel", "-t"), /does not take/, 2);
  await fails(step(dir, "check-import", ...SITES), /pyproject_save_files first/);
  dir.write("lists/modules", "here\nquits\n");
  await fails(step(dir, "check-import", ...SITES), /Cannot import here, quits/);
  await fails(step(dir, "check-import", ...SITES, "-e", "*"), /No module is left/);
  dir.write("lists/modules", "");
  await succeed(step(dir, "check-import", ...SITES, "--allow-no-modules"));
});
