// Runs pyproject-rpm-macros' own cases on the real setuptools and tox.
import assert from "node:assert/strict";
import { parse } from "@std/yaml";
import { CONFORMANCE, needs, PYTHON, run, tempDir } from "../support/mod.ts";

/** Each case states what counts as installed. Only buildreqs' own question gets that answer. */
const SITE = `
import json, os, sys, types
from importlib import metadata
real = metadata.distributions
def distributions(**options):
    if sys._getframe(1).f_globals["__name__"] != "__main__":
        return real(**options)
    return [types.SimpleNamespace(metadata={"Name": name, "Version": version})
            for name, version in json.loads(os.environ["INSTALLED"]).items()]
metadata.distributions = distributions
`;

const each = (flag, values) => (values ?? []).flatMap((value) => [flag, value]);
const sorted = (text) => text.split("\n").filter(Boolean).sort();

function flagsOf(test, wheeldir) {
  return [
    ...["--python", PYTHON, "--verbose"],
    ...test.include_runtime === undefined ? [] : [test.include_runtime ? "-r" : "-R"],
    ...test.use_build_system === false ? ["-N"] : [],
    ...test.pyproject_dependencies ? ["-p"] : [],
    ...test.build_wheel ? ["-w", "--wheeldir", wheeldir] : [],
    ...test.generate_extras ? [] : ["--no-generate-extras"],
    ...each("-x", test.extras),
    ...each("-e", test.toxenv),
    ...each("-g", test.dependency_groups),
    ...each("-C", Object.entries(test.config_settings ?? {}).map((pair) => pair.join("="))),
    ...each("--override", test.dependency_overrides),
    ...test.requirement_files ?? [],
  ];
}

async function check(test) {
  using dir = tempDir({ "site/sitecustomize.py": SITE });
  Deno.mkdirSync(dir.join("project"));
  for (const [name, text] of Object.entries(test)) {
    if (name.includes(".")) dir.write(`project/${name}`, text);
  }
  const installed = Object.entries(test.installed ?? {}).map(([name, v]) => [name, String(v)]);
  const { code, stdout, stderr } = await run("buildreqs", flagsOf(test, dir.join("wheels")), {
    cwd: dir.join("project"),
    env: {
      ...test.environ,
      PYTHONPATH: dir.join("site"),
      PIP_NO_INDEX: "1",
      INSTALLED: JSON.stringify(Object.fromEntries(installed)),
    },
  });
  if (test.except) {
    assert.ok(code === 1 || code === 2, `exit ${code}`);
    assert.doesNotMatch(stderr, /Traceback|\n\s+at /);
    return assert.equal(stdout, "");
  }
  assert.equal(code, test.result, stderr);
  // The order is not part of a case. Its alternatives are for releases of setuptools and tox.
  const answers = [test.expected ?? ""].flat().map(sorted);
  const same = answers.find((answer) => answer.join() === sorted(stdout).join());
  assert.deepEqual(sorted(stdout), same ?? answers[0]);
  for (const text of [test.stderr_contains ?? []].flat()) {
    const wanted = text.replace("WARNING: ", "").replace("{wheeldir}", dir.join("wheels"));
    assert.ok(stderr.includes(wanted), `${wanted} is not in: ${stderr}`);
  }
}

Deno.test(
  "buildreqs answers the macro's cases",
  needs("conformance", "python:setuptools", "python:wheel", "python:tox", "python:yaml"),
  async () => {
    const file = `${CONFORMANCE}/python/pyproject_buildrequires_testcases.yaml`;
    const cases = Object.entries(parse(Deno.readTextFileSync(file)));
    // Debian has tox 3, which knows no dependency groups.
    const queue = cases.filter(([, test]) => !test.skipif?.includes("TOX_4_22"));
    assert.equal(cases.length - queue.length, 1);
    const failures = [];
    await Promise.all([1, 2, 3].map(async () => {
      while (queue.length > 0) {
        const [name, test] = queue.shift();
        await check(test).catch((error) => failures.push(`${name}: ${error.message}`));
      }
    }));
    assert.equal(failures.join("\n\n"), "");
  },
);
