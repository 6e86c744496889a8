import assert from "node:assert/strict";
import * as py from "../../lib/requirement/mod.ts";

const toRpm = (text, options?) =>
  py.pythonRequirementToRpm(py.parsePythonRequirement(text), options);

Deno.test("each operator becomes an RPM dependency", () => {
  for (
    const [clauses, expected] of Object.entries({
      "": "X",
      "==3.0.0": "X = 3",
      "==0.0": "X = 0",
      "===3.1": "X = 3.1",
      "==3+cpu": "X = 3",
      ">=2!3.0": "X >= 2:3",
      "<=3.0-beta.4": "X <= 3~b4",
      "<3.0": "X < 3~~",
      "<3.dev1": "X < 3~~dev1",
      ">3.0": "X > 3.0",
      ">3.post0": "X > 3^post0",
      "!=3": "(X < 3 or X > 3)",
      "==3.9.*": "(X >= 3.9 with X < 3.10)",
      "!=3.0.*": "(X < 3~~ or X >= 3.1)",
      "~=1!3.2.0": "(X >= 1:3.2 with X < 1:3.3)",
      ">=3,<4,>=3": "(X < 4~~ with X >= 3)",
    })
  ) assert.deepEqual(toRpm(`A_.b${clauses}`), [expected.replaceAll("X", "python3dist(a-b)")]);
  assert.deepEqual(toRpm("a[Z_z,b]", { pythonPkgVersion: "3.12" }), [
    "python3.12dist(a)",
    "python3.12dist(a[b])",
    "python3.12dist(a[z_z])",
  ]);
  assert.deepEqual(toRpm("a===3.*"), [py.INVALID_PYTHON_DEPENDENCY]);
  assert.throws(() => toRpm("a===nightly"), /not a Python version/);
});

Deno.test("a project's versions keep their order in RPM", () => {
  const versions = "1.0.dev1 1.0a1.dev1 1.0a1 1.0a1.post1 1.0rc1 1.0 1.0.post1.dev1 1.0.post1 1.0.1"
    .split(" ").map(py.pythonVersionToRpm);
  assert.equal(versions[4], "1.0~rc1");
  versions.slice(1).forEach((v, i) => assert.equal(py.compareVersions(versions[i], v), -1, v));
});

Deno.test("exclusive bounds shut out only their own pre- and post-releases", () => {
  const has = (clauses, version, prereleases?) =>
    py.specifiersContain(py.parseSpecifiers(clauses), version, { prereleases });
  assert.equal(has("<2", "2rc1", true), false);
  assert.equal(has("<2.post1", "2rc1", true), true);
  assert.equal(has(">2", "2.post1"), false);
  assert.equal(has(">2rc1", "2.post1"), true);
  assert.equal(has(">=1", "2rc1"), false);
  assert.equal(has(">=1a1", "2rc1"), true);
  assert.equal(has(">=1", "nightly"), false);
});

Deno.test("markers follow the Python version, the target and the extras", () => {
  const env = py.markerEnvironment({ pythonVersion: "3.12", target: "armv7hl-redhat-linux" });
  const holds = (text, extras?) => py.evaluateMarker(py.parseMarker(text), env, extras);
  assert.ok(holds("python_full_version == '3.12.0' and platform_machine == 'armv7l'"));
  assert.ok(holds("extra == 'A_b'", ["c", "a.B"]));
  assert.ok(!holds("extra == 'a'"));
  assert.ok(!holds("platform_release >= '20'"));
  assert.throws(() => holds("os_name ~= 'posix'"), /needs a version/);
  assert.throws(() => py.parseMarker("(".repeat(5000)), /nests deeper/);
  assert.throws(() => py.markerEnvironment({ pythonVersion: "3" }), /such as 3.13/);
});
