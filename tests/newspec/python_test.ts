import assert from "node:assert/strict";
import { isPythonProject, pythonSpec } from "../../lib/python/newspec/mod.ts";
import { needs, PYTHON, run, runProgram, tempDir } from "../support/mod.ts";

const SUMMARY = "100% %(echo ran) %{lua:print(1)} %name";
const FIELDS = `name = "Demo_Tool"
version = "1.2.0rc1"
description = "${SUMMARY}"
readme = "README.md"
`;
const pep621 = (backend) =>
  `[build-system]\nrequires = []\nbuild-backend = "${backend}"\n[project]\n${FIELDS}
license = {file = "LICENSE"}
classifiers = ["License :: OSI Approved :: MIT License"]
urls = {Homepage = "https://example.org/a%20b"}
optional-dependencies = {fast = ["x"], testing-all = ["y"]}
scripts = {demo = "demo_tool:main"}
[tool.flit.module]\nname = "demo_tool"\n`;
const PROJECTS = {
  "setuptools.build_meta": pep621("setuptools.build_meta"),
  "flit_core.buildapi": pep621("flit_core.buildapi"),
  "hatchling.build": pep621("hatchling.build"),
  "poetry.core.masonry.api": `[build-system]\nbuild-backend = "poetry.core.masonry.api"
[tool.poetry]\n${FIELDS}authors = []\nlicense = "MIT"\nhomepage = "https://example.org/a%20b"
dependencies = {x = {version = "*", optional = true}}\nextras = {fast = ["x"]}
scripts = {demo = "demo_tool:main"}\n`,
};

async function build(backend, cwd, out) {
  const built = [];
  for (const kind of ["sdist", "wheel"]) {
    const code = `import ${backend} as b; print(b.build_${kind}(${JSON.stringify(out)}))`;
    const result = await runProgram(PYTHON, ["-c", code], { cwd });
    assert.equal(result.code, 0, result.stderr);
    built.push(result.stdout.trim().split("\n").at(-1));
  }
  return built;
}

function hasLines(text, ...lines) {
  const all = text.replace(/: +/g, ": ").split("\n");
  for (const line of lines) assert.ok(all.includes(line), `${line} is not in\n${text}`);
}

for (const [backend, toml] of Object.entries(PROJECTS)) {
  Deno.test(`specs for ${backend}`, needs(`python:${backend}`, "python:wheel"), async () => {
    using dir = tempDir({
      "pyproject.toml": toml,
      "README.md": "# Demo\n\n[![b](x)](y)\n\nIt `is a`_ [demo](x).\n%files\n%endif is text.\n",
      "LICENSE": "Terms\n\nMore terms\n",
      "src/demo_tool/__init__.py": "",
    });
    using out = tempDir();
    const specs = [await pythonSpec(dir.path)];
    const [sdist, wheel] = await build(backend, dir.path, out.path);
    for (const name of [sdist, wheel]) {
      assert.ok(await isPythonProject(out.join(name)));
      specs.push(await pythonSpec(out.join(name)));
    }
    assert.deepEqual(specs.map(({ unknown }) => unknown.length), [1, 0, 1]);
    for (const { text } of specs) {
      hasLines(text, "%{_bindir}/demo", "%pyproject_buildrequires -x fast", "BuildArch: noarch");
      assert.match(
        text,
        /^%pyproject_save_files (-l demo_tool$|-L demo_tool$[^]*%license LICENSE)/m,
      );
    }
    const stem = sdist.replace("-1.2.0rc1.tar.gz", "");
    hasLines(
      specs[1].text,
      `Source: %{pypi_source ${stem} 1.2.0rc1}`,
      `%autosetup -p1 -n ${stem}-1.2.0rc1`,
    );
    const format = "%{name} %{version} %{license} %{url}\n%{summary}\n%{description}\n";
    const files = specs.map(({ text }, at) => out.write(`${at}.spec`, text));
    const result = await run("qf", ["--distro", "fedora-43", "--qf", format, ...files]);
    assert.equal(result.code, 0, result.stderr);
    const expected = `python-demo-tool 1.2.0~rc1 MIT https://example.org/a%20b\n${SUMMARY}\n` +
      "It is a demo. %files %endif is text.\n";
    assert.equal(result.stdout.split(expected).length, 4, result.stdout);
  });
}

Deno.test("setup.cfg, a namespace, an extension and a vague licence", async () => {
  using dir = tempDir({
    "setup.cfg": "[metadata]\r\nname = ns.part\r\nversion = attr: ns.part.V\r\nlicense = BSD\r\n" +
      "[options.entry_points]\r\nconsole_scripts =\r\n  a = x:y\r\n  $(b) = x:z\r\n",
    "setup.py": "setup(ext_modules=[Extension(name='other')], url='https://example.org')",
    "src/ns/part/__init__.py": "V = '2!1.0'\n",
  });
  const { name, text, unknown } = await pythonSpec(dir.path);
  assert.equal(name, "python-ns-part");
  hasLines(text, "Epoch: 2", "Version: 1.0", "License: FIXME", "URL: https://example.org");
  hasLines(text, "BuildRequires: gcc", "%pyproject_save_files -L ns", "%{_bindir}/a");
  assert.doesNotMatch(text, /noarch|\$\(/);
  assert.ok(unknown.some((line) => /^License: .*BSD/.test(line)));
});

Deno.test("what setup.py computes is marked", async () => {
  using dir = tempDir({ "setup.py": "setup(name='a', version='1.' + minor)" });
  hasLines((await pythonSpec(dir.path)).text, "Version: FIXME", "%pyproject_save_files -L FIXME");
});

Deno.test("other input is refused", async () => {
  using dir = tempDir({
    "pyproject.toml": "[tool.black]\n",
    "a.tar.gz": new Uint8Array([0x1f, 0x8b, 8, 0]),
    "a.whl": "PK\x03\x04 cut",
    "bad/pyproject.toml": "[project]\nname = '%(id)'\n",
  });
  assert.equal(await isPythonProject(dir.path), false);
  await assert.rejects(pythonSpec(dir.path), /Not a Python project/);
  await assert.rejects(pythonSpec(dir.join("bad")), /not a valid name/);
  for (const name of ["a.tar.gz", "a.whl"]) {
    await assert.rejects(pythonSpec(dir.join(name)), /Cannot read the archive/);
  }
});
