import assert from "node:assert/strict";
import { encodeFile } from "../../lib/base/mod.ts";
import { needs, PYTHON, run, tempDir } from "../support/mod.ts";

const system = (requires, backend) =>
  `[build-system]\nrequires = ["${requires}"]\nbuild-backend = "${backend}"\n`;

const PROJECT = `[project]
name = "demo"
version = "1"
description = "Demo"
dependencies = ["left>=1.2", "win; sys_platform == 'win32'"]
[project.optional-dependencies]
test = ["Demo[More_Tests]", "checker"]
more-tests = ["fuzzer"]
docs = ["writer"]
`;

const POETRY = `[tool.poetry]
name = "demo"
version = "1"
description = "Demo"
authors = []
[tool.poetry.dependencies]
left = ">=1.2"
checker = {version = "*", optional = true}
fuzzer = {version = "*", optional = true}
[tool.poetry.extras]
test = ["checker", "fuzzer"]
`;

const NO_PYTHON = ["--python", "/nonexistent/python"];
const STATIC = system("absent-backend", "absent") + PROJECT;

async function buildreqs(files, args, stdin?) {
  using dir = tempDir(typeof files === "string" ? { "pyproject.toml": files } : files);
  const result = await run("buildreqs", args, { cwd: dir.path, stdin });
  const names = result.stdout.replace(/python3dist\((.*?)\)/g, "$1").split("\n").filter(Boolean);
  return { ...result, names };
}

for (
  const [name, backend, project] of [
    ["setuptools", "setuptools.build_meta", PROJECT],
    ["flit-core", "flit_core.buildapi", PROJECT],
    ["hatchling", "hatchling.build", PROJECT],
    ["poetry-core", "poetry.core.masonry.api", POETRY],
  ]
) {
  Deno.test(`the hooks of ${name} give the requirements`, needs(`python:${backend}`), async () => {
    const files = { "pyproject.toml": system(name, backend) + project, "demo/__init__.py": "" };
    for (const flags of [[], ["-w"]]) {
      const result = await buildreqs(files, ["--python", PYTHON, "-x", "test", ...flags]);
      assert.equal(result.code, 0, result.stderr);
      assert.deepEqual(
        result.names.filter((line) => !/^(wheel|pip)/.test(line)).sort(),
        [name, "checker", "fuzzer", "left >= 1.2"].sort(),
      );
    }
  });
}

Deno.test("it stops at unmet requirements, unless --all", needs(PYTHON), async () => {
  const files = {
    "pyproject.toml": system("absent-tool", "own:hooks") + 'backend-path = ["in"]\n',
    "json.py": "raise SystemExit(9)",
    "in/own.py": `import os
class hooks:
    def get_requires_for_build_wheel(config_settings):
        print("noise")
        os.system("echo more noise")
        return config_settings["k"]
`,
  };
  const args = ["--python", PYTHON, "-R", "-Ck=a", "-Ck=b"];
  const first = await buildreqs(files, args);
  assert.deepEqual([first.code, first.names], [0, ["absent-tool"]]);
  assert.match(first.stderr, /absent-tool.*--all/);
  const all = await buildreqs(files, [...args, "--all"]);
  assert.deepEqual(all.names, ["absent-tool", "a", "b"]);
  assert.match(all.stderr, /more noise/);
});

Deno.test("--all reads [project] where the backend is missing", needs(PYTHON), async () => {
  const { stdout, stderr } = await buildreqs(STATIC, ["--python", PYTHON, "--all", "--json"]);
  const { complete, requirements } = JSON.parse(stdout);
  assert.deepEqual([complete, requirements.map((r) => r.name)], [false, [
    "absent-backend",
    "left",
  ]]);
  assert.match(stderr, /Cannot load the build backend absent/);
});

Deno.test("tox gives deps, included files and extras", needs("python:tox"), async () => {
  const files = {
    "pyproject.toml": system("flit-core", "flit_core.buildapi") + PROJECT,
    "demo.py": "",
    "more.txt": "included\n",
    "tox.ini":
      "[testenv]\nextras = docs\ndeps =\n  -rmore.txt\n  py3{,11}: plain\n  lint: linter\n",
  };
  const { names, stderr } = await buildreqs(files, ["--python", PYTHON, "--all", "-e", "py3"]);
  assert.deepEqual(
    names.filter((name) => name !== "tox"),
    ["flit-core", "tox-current-env >= 0.0.16", "included", "plain", "left >= 1.2", "writer"],
    stderr,
  );
});

Deno.test("--all does not excuse a bad tox environment", needs("python:tox"), async () => {
  const files = { "pyproject.toml": STATIC, "tox.ini": "[testenv]\n" };
  const result = await buildreqs(files, ["--python", PYTHON, "-p", "--all", "-e", "nope"]);
  assert.deepEqual([result.code, result.stdout], [1, ""]);
  assert.match(result.stderr, /nope/);
});

Deno.test("-p --all needs no Python, in any encoding", async () => {
  for (const encoding of ["utf-8-bom", "utf-16le"]) {
    const files = { "sub/pyproject.toml": encodeFile(STATIC.replaceAll("\n", "\r\n"), encoding) };
    const { names } = await buildreqs(files, [...NO_PYTHON, "-p", "--all", "-xtest", "-dsub"]);
    assert.deepEqual(names, ["absent-backend", "left >= 1.2", "checker", "fuzzer"]);
  }
});

Deno.test("--json gives origins, and --format spec tags", async () => {
  const { requirements } = JSON.parse((await buildreqs(STATIC, ["-p", "--all", "--json"])).stdout);
  assert.deepEqual(requirements[1], {
    dependency: "python3dist(left) >= 1.2",
    name: "left",
    requirement: "left>=1.2",
    origin: "project.dependencies",
    file: "pyproject.toml",
    line: 8,
    satisfied: null,
  });
  const args = ["-N", "--format", "spec", "--python-version", "3.9", "--target", "aarch64"];
  const input = "a; python_version < '3.10'\nb; platform_machine == 'x86_64'\n";
  assert.equal((await buildreqs({}, args, input)).stdout, "BuildRequires:  python3dist(a)\n");
});

Deno.test("a group that names the project stands for its extras", async () => {
  const toml = STATIC + '[dependency-groups]\ndev = ["demo[docs]", "other"]\n';
  assert.deepEqual((await buildreqs(toml, ["-N", "-gdev"])).names, ["other", "writer"]);
});

Deno.test("bad input is an error that says where", async () => {
  for (
    const [toml, args, message] of [
      [STATIC.replace("left>=1.2", "left >>> 1"), ["-p"], /pyproject.toml:8: /],
      [STATIC.replace("version", 'dynamic = ["dependencies"]\nversion'), ["-p"], /is dynamic/],
      [STATIC, ["-p", "-x", "nope"], /nope.*test, more-tests, docs/],
      ["[project\n", ["-p"], /pyproject.toml:1: Invalid TOML/],
      ['[dependency-groups]\na = [{include-group = "a"}]', ["-N", "-ga"], /a -> a/],
      [STATIC, NO_PYTHON, /Cannot run \/nonexistent\/python/],
      [STATIC, ["-d", "nowhere"], /nowhere: /],
    ]
  ) {
    const { code, stdout, stderr } = await buildreqs(toml, ["--all", ...args]);
    assert.deepEqual([code, stdout], [1, ""]);
    assert.match(stderr, message);
  }
  assert.equal((await buildreqs(STATIC, ["-R", "-x", "test"])).code, 2);
});
