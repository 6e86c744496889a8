import assert from "node:assert/strict";
import { pyprojectMacroFile } from "../../lib/macro/mod.ts";
import { checkWithRealTools, REAL_TOOLS } from "../support/interop.ts";
import { needs, PYTHON, run, runProgram, tempDir } from "../support/mod.ts";
import {
  checkDemo,
  demoTree,
  packagesIn,
  PREAMBLE,
  PROJECT,
  SPEC,
  succeed,
} from "./pyproject_demo.ts";

const BACKEND = ["python:setuptools", "python:wheel", "python:packaging"];
const FEDORA = ["--distro", "fedora-44"];

const buildrpm = (dir, ...args) =>
  run("buildrpm", [...FEDORA, "-D", `_topdir ${dir.path}`, ...args, dir.join("demo.spec")]);
const query = async (...args) => (await succeed(run("qf", ["-p", ...args]))).stdout;

Deno.test(
  "buildrpm builds a project with an extra",
  needs(...BACKEND, "/usr/bin/pytest", ...REAL_TOOLS),
  async () => {
    using dir = await demoTree(SPEC);
    await succeed(buildrpm(dir, "-ba", "--nodeps"));
    await checkDemo(dir);
    const packages = packagesIn(dir);
    const source = packagesIn(dir, "SRPMS").find((file) => file.endsWith(".src.rpm"));
    assert.match(await query("--provides", packages[0]), /^python3dist\(demo-tool\) = 1/m);
    assert.match(await query("--requires", packages[0]), /dist\(packaging\) >= 1$/m);
    assert.match(await query("--provides", packages[1]), /^python3dist\(demo-tool\[fast\]\) = 1/m);
    assert.match(await query("--requires", packages[1]), /dist\(wheel\) >= 0.1$/m);
    const buildRequires = await query("--requires", source);
    assert.match(buildRequires, /^python3dist\(packaging\) >= 1$/m);
    assert.doesNotMatch(buildRequires, /sibling/);
    await checkWithRealTools({
      packages,
      source,
      rebuildArgs: ["--load", dir.write("macros", pyprojectMacroFile())],
      env: { RPMKIT: dir.join("rpmkit") },
    });
  },
);

Deno.test("BuildSystem: pyproject fills in the sections", needs(...BACKEND), async () => {
  using dir = await demoTree(`${PREAMBLE}BuildSystem: pyproject
BuildOption(install): --assert-license demo_tool +auto
BuildOption(check): --exclude '*.windows'
%description
%prep -a
%pyproject_patch_dependency sibling:ignore
%files -f %{pyproject_files}
`);
  assert.match(
    (await succeed(buildrpm(dir, "-bb", "--nodeps"))).stderr,
    /^Importing demo_tool.cli$/m,
  );
  assert.match(await query("-l", ...packagesIn(dir)), /^\/usr\/bin\/demo$[^]*demo_tool\/cli.py$/m);
  assert.doesNotMatch(await query("--requires", ...packagesIn(dir)), /sibling/);
});

Deno.test("from an sdist to a package with our commands alone", needs(...BACKEND), async () => {
  using home = tempDir();
  const { "demo_tool/windows.py": _windows, "old-demo": _script, ...project } = PROJECT;
  project["pyproject.toml"] = project["pyproject.toml"].replace(
    /^(dependencies|script-files).*/gm,
    "",
  );
  for (const [name, text] of Object.entries(project)) home.write(`project/${name}`, text);
  const ours = async (name, ...args) =>
    (await succeed(run(name, args, { cwd: home.path, env: { HOME: home.path } }))).stdout;

  await ours("setuptree");
  const code = "import setuptools.build_meta as b; b.build_sdist('../rpmbuild/SOURCES')";
  await succeed(runProgram(PYTHON, ["-c", code], { cwd: home.join("project") }));
  const [sdist] = packagesIn(home, "rpmbuild/SOURCES");
  const spec = (await ours("newspec", "--from", sdist)).trim();
  await ours("buildrpm", "-ba", spec);
  const packages = packagesIn(home, "rpmbuild/RPMS/noarch");
  assert.equal(packages.length, 2);
  assert.match(await ours("qf", "-pl", ...packages), /^\/usr\/bin\/demo$[^]*demo_tool\/cli.py$/m);
  assert.equal(packagesIn(home, "rpmbuild/SRPMS").length, 1);
  assert.doesNotMatch(await ours("lintspec", spec), /error|warning/);
});
