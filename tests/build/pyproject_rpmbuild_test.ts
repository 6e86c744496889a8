import assert from "node:assert/strict";
import { pyprojectMacroFile } from "../../lib/macro/mod.ts";
import { needs, PYTHON, run, runProgram, tempDir } from "../support/mod.ts";
import { checkDemo, demoTree, packagesIn, PREAMBLE, SPEC, succeed } from "./pyproject_demo.ts";

const TOOLS = ["rpmbuild", "python:setuptools", "python:wheel", "python:packaging"];

function rpmbuild(dir) {
  const args = ["--load", dir.write("macros", pyprojectMacroFile()), "--dbpath", dir.join("db")];
  const places = ["-D", `_topdir ${dir.path}`, "-D", `_tmppath ${dir.path}`];
  return runProgram("rpmbuild", [...args, ...places, "-bb", "--nodeps", dir.join("demo.spec")], {
    env: { RPMKIT: dir.join("rpmkit") },
  });
}

Deno.test(
  "rpmbuild builds a project with an extra",
  needs(...TOOLS, "/usr/bin/pytest"),
  async () => {
    using dir = await demoTree(SPEC);
    const { stdout } = await succeed(rpmbuild(dir));
    assert.match(stdout, /1 passed/);
    await checkDemo(dir);
  },
);

Deno.test(
  "rpmbuild builds two wheels, and runs tox",
  needs(...TOOLS, "python:flit_core", "python:tox"),
  async () => {
    const project = (name) => ({
      [`${name}/pyproject.toml`]: `[build-system]\nbuild-backend = "flit_core.buildapi"
[project]\nname = "${name}"\nversion = "1"\ndescription = "x"\noptional-dependencies = {e = []}\n`,
      [`${name}/${name}.py`]: "",
    });
    using dir = await demoTree(
      `${PREAMBLE}%description\n%package b\nSummary: b\n%description b
%pyproject_extras_subpkg -n python-demo-b -D Part.B e
%prep\n%autosetup -n demo-1.0
%build\n%pyproject_wheel -d part_a\n%pyproject_wheel --directory part_b -C a=b
%install\n%pyproject_install
%pyproject_save_files -D part-a part_a\n%pyproject_save_files --dist-name=part_b part_b
%check\n%pyproject_check_import -tDpart_a\n%tox --toxenv unit -- -- from-spec
%files -f %{pyproject_files --dist-name part_a}\n%files b -f %{pyproject_files -D Part-B}\n`,
      {
        ...project("part_a"),
        ...project("part_b"),
        "tox.ini": `[tox]\nskipsdist = true\n[testenv:unit]
commands = python -c "import part_b, sys; print('tox got', sys.argv[1])" {posargs}\n`,
      },
    );
    assert.match((await succeed(rpmbuild(dir))).stdout, /^tox got from-spec$/m);
    const files = await Promise.all(
      packagesIn(dir).map(async (file) => (await run("qf", ["-pl", file])).stdout),
    );
    const parts = files.map((list) => [...new Set(list.match(/part_./g))].join());
    assert.deepEqual(parts, ["part_a", "part_b", "part_b"]);
  },
);

Deno.test("the printed macros expand as the profile's do", needs("rpm", PYTHON), async () => {
  using dir = tempDir({ macros: (await succeed(run("pyprojectmacros", []))).stdout });
  const values = ["NAME n", "VERSION 1", "name n", "version 1~a", "release 2", "_builddir /b"];
  const defines = [...values, "default_toxenv py"].flatMap((value) => ["-D", value]);
  const expected = {
    "%pyproject_files": "/b/n-1-pyproject/files",
    "%{pyproject_files -D A_b.c}": "/b/n-1-pyproject/files-a-b-c",
    "%{__pyproject_dist -lD x -e -Dy}": "-x",
    "%{__pyproject_dist --dist-name=x -- -D y}": "-x",
    "%{__pyproject_toxenv -x test --extras=t}|%toxenv": "|py",
    "%{__pyproject_toxenv -rt}": '-e "py"',
    "%{__pyproject_toxenv --tox}": '-e "py"',
    "%{__pyproject_toxenv -t -e %{toxenv}-a --toxenv b}|%toxenv": "|py-a,b",
    "%{py3_dist A_b c[d]}": "python3dist(a-b) python3dist(c[d]) ",
    "%pypi_source": "https://files.pythonhosted.org/packages/source/n/n/n-1a.tar.gz",
  };
  const calls = [...Object.keys(expected), "%{pyproject_extras_subpkg -n p -a x,y z}"];
  const args = [...defines, ...calls.flatMap((call) => ["-E", call])];
  const real = await succeed(runProgram("rpm", ["--load", dir.join("macros"), ...args]));
  const ours = await succeed(run("evalspec", ["--distro", "fedora-44", ...args]));
  assert.equal(ours.stdout, real.stdout);
  assert.deepEqual(ours.stdout.split("\n").slice(0, calls.length - 1), Object.values(expected));
});
