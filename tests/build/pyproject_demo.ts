import assert from "node:assert/strict";
import { commandLine, PYTHON, run, runProgram, tempDir } from "../support/mod.ts";

/** A project with an extra, programs, data and a dependency that no installed version meets. */
export const PROJECT = {
  "pyproject.toml": `[build-system]
requires = ["setuptools"]
build-backend = "setuptools.build_meta"
[project]
name = "Demo_Tool"
version = "1.0"
description = "A demonstration"
readme = "README.md"
license = {text = "MIT"}
urls = {Homepage = "https://example.org/demo"}
dependencies = ["packaging>=1,<2", "sibling"]
optional-dependencies = {fast = ["wheel>=0.1"]}
scripts = {demo = "demo_tool.cli:main"}
[tool.setuptools]
packages = ["demo_tool"]
script-files = ["old-demo"]
`,
  "README.md": "# Demo\n\nIt shows how a project is packaged.\n",
  "LICENSE": "Terms\n",
  "old-demo": "#!/usr/bin/env python3 -u\nprint('old')\n",
  "demo_tool/__init__.py": "",
  "demo_tool/cli.py": "def main():\n    print('demo ran')\n",
  "demo_tool/windows.py": "import winreg\n",
  "test_demo.py": "def test_it():\n    import demo_tool.cli\n",
};

/** A build tree whose SOURCES has the files as demo-1.0.tar.gz, and `rpmkit`, a launcher. */
export async function demoTree(spec, files = PROJECT) {
  const dir = tempDir({ "demo.spec": spec });
  for (const [name, text] of Object.entries(files)) dir.write(`demo-1.0/${name}`, text);
  Deno.mkdirSync(dir.join("SOURCES"));
  await succeed(
    runProgram("tar", ["czf", "SOURCES/demo-1.0.tar.gz", "demo-1.0"], { cwd: dir.path }),
  );
  const words = commandLine("rpmkit").map((word) => `'${word}'`).join(" ");
  Deno.chmodSync(dir.write("rpmkit", `#!/bin/sh\nexec ${words} "$@"\n`), 0o755);
  return dir;
}

/** The result of a run that must succeed. */
export async function succeed(running) {
  const result = await running;
  assert.equal(result.code, 0, result.stdout + result.stderr);
  return result;
}

/** Where the macros put pure modules, and the tag of bytecode files. */
export async function pythonPlaces() {
  const code = "import sys; print('%d.%d' % sys.version_info[:2], sys.implementation.cache_tag)";
  const [version, tag] = (await runProgram(PYTHON, ["-c", code])).stdout.trim().split(" ");
  return { site: `/usr/lib/python${version}/site-packages`, tag };
}

export const PREAMBLE = `Name: python-demo
Version: 1.0
Release: 1
Summary: A demonstration
License: MIT
Source: demo-1.0.tar.gz
BuildArch: noarch
`;

export const SPEC = `${PREAMBLE}
%description
A demonstration.
%package -n python3-demo
Summary: A demonstration
%description -n python3-demo
A demonstration.

%pyproject_extras_subpkg -n python3-demo fast

%prep
%autosetup -n demo-1.0
%pyproject_patch_dependency packaging:drop_upper
%pyproject_patch_dependency sibling:ignore:br_only

%generate_buildrequires
%pyproject_buildrequires --extras fast

%build
%pyproject_wheel
test -f %{pyproject_build_lib}/demo_tool/cli.py

%install
%pyproject_install
%pyproject_save_files -l 'demo_*'

%check
rm -r demo_tool
%pyproject_check_import -e '*.windows' \\
  json
%pyproject_check_import -t
%pytest

%files -n python3-demo -f %{pyproject_files}
%{_bindir}/demo
%{_bindir}/old-demo
`;

/** The packages that were built in a tree, by name. */
export function packagesIn(dir, folder = "RPMS/noarch") {
  return [...Deno.readDirSync(dir.join(folder))].map(({ name }) => name)
    .sort((a, b) => a.split("-1.0")[0] < b.split("-1.0")[0] ? -1 : 1)
    .map((name) => dir.join(folder, name));
}

/** Checks the packages that were built from {@link SPEC}. */
export async function checkDemo(dir) {
  const { site, tag } = await pythonPlaces();
  const [main, extra] = packagesIn(dir);
  const query = async (...args) => (await succeed(run("qf", ["-p", ...args]))).stdout.trim();
  const files = (await query("-l", main)).split("\n");
  const info = files.find((file) => file.endsWith(".dist-info"));
  const modules = ["cli.py", `__pycache__/cli.${tag}.pyc`, `__pycache__/cli.${tag}.opt-1.pyc`];
  for (const name of modules) assert.ok(files.includes(`${site}/demo_tool/${name}`), name);
  assert.ok(!files.includes(`${info}/RECORD`));
  assert.match(await query("--licensefiles", main), /dist-info\/.*LICENSE$/);
  assert.equal(await query("--qf", "[%{FILENAMES} %{FILEFLAGS:fflags}]", extra), `${info} g`);
  assert.match(await query("--requires", extra), /^python3-demo = 1.0-1$/m);

  await succeed(run("unpackrpm", ["-C", dir.join("out"), main]));
  assert.equal(dir.read(`out${info}/INSTALLER`), "rpm\n");
  assert.match(dir.read(`out${info}/METADATA`), /^Requires-Dist: packaging ?>= ?1\n.* sibling$/m);
  assert.match(dir.read("out/usr/bin/old-demo"), /^#!\/usr\/bin\/python3 -sPu\n/);
  const env = { PYTHONPATH: dir.join("out", site) };
  assert.equal((await runProgram(dir.join("out/usr/bin/demo"), [], { env })).stdout, "demo ran\n");
}
