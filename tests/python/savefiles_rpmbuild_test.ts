import assert from "node:assert/strict";
import { zipSync } from "fflate";
import { needs, PYTHON, run, runProgram, tempDir } from "../support/mod.ts";

const NAMES = [
  "a b",
  "100%",
  "%{name}",
  "%%x",
  'q"q',
  "it's",
  "s*",
  "w?",
  "[1]",
  "{1,2}",
  "b\\s",
  "é",
  "#$(x)",
  'all %d "[*]"',
];

async function succeed(program: string, ...args: string[]) {
  const { code, stdout, stderr } = await runProgram(program, args);
  assert.equal(code, 0, stderr);
  return stdout;
}

function wheel() {
  const files: Record<string, string> = {
    "odd/__init__.py": "",
    "odd/locale/pt_BR/LC_MESSAGES/odd.mo": "",
    "lone.py": "",
    "odd-1.data/scripts/odd tool.py": "#!python\n",
    "odd-1.data/data/share/man/man1/odd tool.1": "",
    "odd-1.dist-info/licenses/MY LICENSE": "",
    "odd-1.dist-info/METADATA":
      "Metadata-Version: 2.4\nName: odd\nVersion: 1\nLicense-File: MY LICENSE\n",
    "odd-1.dist-info/WHEEL": "Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n",
    "odd-1.dist-info/RECORD": "",
  };
  for (const name of NAMES) files[`odd/${name}.py`] = files[`odd/${name}/${name}`] = "";
  files["odd-1.dist-info/RECORD"] = Object.keys(files).map((n) =>
    `"${n.replaceAll('"', '""')}",,\n`
  ).join("");
  return zipSync(
    Object.fromEntries(
      Object.entries(files).map(([n, text]) => [n, new TextEncoder().encode(text)]),
    ),
  );
}

Deno.test("rpmbuild packages an awkward wheel whole", needs("rpmbuild", "python:pip"), async () => {
  using dir = tempDir({ "odd-1-py3-none-any.whl": wheel() });
  const root = dir.join("root");
  await succeed(
    PYTHON,
    "-m",
    "pip",
    "install",
    "--no-index",
    "--no-deps",
    "--root",
    root,
    "--prefix",
    "/usr",
    dir.join("odd-1-py3-none-any.whl"),
  );
  const version = (await succeed("rpmbuild", "--version")).trim().split(" ").at(-1)!;
  const saved = await run("savefiles", [
    "--buildroot",
    root,
    "--rpm-version",
    version,
    "-l",
    "odd",
    "lone",
    "+auto",
    "-o",
    dir.join("list"),
  ]);
  assert.deepEqual([saved.code, saved.stdout, saved.stderr], [0, "", ""]);
  const spec = dir.write(
    "odd.spec",
    `Name: odd
Version: 1
Release: 1
Summary: Odd names
License: MIT
BuildArch: noarch
AutoReqProv: no
%description
%install
mkdir -p %{buildroot}
cp -a ${root}/. %{buildroot}
%files -f ${dir.join("list")}
`,
  );
  await succeed(
    "rpmbuild",
    "-bb",
    "-D",
    `_topdir ${dir.path}`,
    "-D",
    "__os_install_post %{nil}",
    spec,
  );
  const query = await succeed(
    "rpm",
    "--dbpath",
    dir.join("db"),
    "-qp",
    "--qf",
    "[%{filemodes:perms} %{fileflags:fflags}:%{filelangs}:%{filenames}\n]",
    dir.join("RPMS/noarch/odd-1-1.noarch.rpm"),
  );
  const packaged = [...query.matchAll(/^-.*?:(\/.*)$/gm)].map((match) => match[1]);
  const installed = await succeed("find", root, "-type", "f", "-printf", "/%P\n");
  assert.deepEqual(packaged.sort(), installed.trimEnd().split("\n").sort());
  for (const name of NAMES) assert(query.includes(`/odd/${name}\n`), name);
  assert.match(query, / l::.*MY LICENSE$/m);
  assert.match(query, /:pt:.*odd\.mo$/m);
});
