import assert from "node:assert/strict";
import { hasUnknown, loadMacros } from "../../lib/macro/mod.ts";
import { needs, run, runProgram, tempDir } from "../support/mod.ts";

const fedora = await loadMacros({ distro: "fedora-44", target: "x86_64", env: {} });

function expand(text, ...definitions) {
  const layer = fedora.layer();
  for (const definition of definitions) layer.define(definition);
  return layer.expand(text);
}

async function shell(dir, script, env = {}) {
  const options = { cwd: dir.path, env: { RPM_BUILD_NCPUS: "1", ...env } };
  const result = await runProgram("sh", ["-ec", script], options);
  assert.equal(result.code, 0, result.stdout + result.stderr);
  return result.stdout;
}

const PROJECTS = {
  cmake: {
    "CMakeLists.txt": "cmake_minimum_required(VERSION 3.20)\nproject(demo C)\n" +
      "add_executable(${NAME} demo.c)\ninstall(TARGETS ${NAME})\n" +
      "enable_testing()\nadd_test(NAME runs COMMAND ${NAME})\n",
  },
  meson: {
    "meson.build": "project('demo', 'c')\n" +
      "test('runs', executable(get_option('NAME'), 'demo.c', install: true))\n",
    "meson_options.txt": "option('NAME', type: 'string')\n",
  },
};

for (const [system, files] of Object.entries(PROJECTS)) {
  Deno.test(`${system} builds, installs and tests`, needs(system, "gcc", "make"), async () => {
    const source = '#include <stdio.h>\nint main(void) { printf("%d", _FORTIFY_SOURCE); }\n';
    using dir = tempDir({ ...files, "demo.c": source });
    const script = ["conf -- -DNAME=hello", "build", "install", "check"]
      .map((step) => `%buildsystem_${system}_${step}\n`).join("");
    const log = await shell(dir, expand(script, `buildroot ${dir.join("root")}`));
    assert.match(log, /100% tests passed|Ok: +1/);
    assert.equal(await shell(dir, "root/usr/bin/hello"), "3");
  });
}

Deno.test("flags follow a spec's switches", () => {
  assert.doesNotMatch(expand("%build_cflags", "_fortify_level 0", "_lto_cflags %nil"), /FORT|lto/);
  assert.match(expand("%build_cflags", "optflags -O1"), / -O1$/);
  assert.doesNotMatch(expand("%set_build_flags"), /-specs|%/);
});

Deno.test("systemd scriptlets act at the right moment, and never fail", async () => {
  using dir = tempDir({ systemctl: '#!/bin/sh\necho "$*"\n[ "$1" = show ]\n' });
  Deno.chmodSync(dir.join("systemctl"), 0o755);
  const calls = (name, count) =>
    shell(dir, `PATH='${dir.path}'; set -- ${count}\n${expand(`%systemd_${name} a b`)}`);
  assert.equal(await calls("post", 1), "--no-reload preset a b\n");
  assert.equal(await calls("post", 2), "");
  assert.match(await calls("preun", 0), /^--no-reload disable a b\n/);
  assert.equal(await calls("preun", 1), "");
  assert.equal(await calls("postun_with_restart", 0), "");
  assert.equal(
    await calls("postun_with_restart", 1),
    "set-property a Markers=+needs-restart\nset-property b Markers=+needs-restart\n",
  );
  assert.throws(() => expand("%systemd_post"), /%systemd_post needs at least one argument/);
});

Deno.test("an interpreter's values are unknown until it may run", needs("python3"), async () => {
  for (const name of ["python3_sitelib", "python3_version", "perl_vendorlib"]) {
    assert.ok(hasUnknown(expand(`%{${name}}`)), name);
  }
  const args = ["--distro", "fedora-44", "--exec", "-E", "%python3_version %python3_sitelib"];
  assert.match(
    (await run("evalspec", args)).stdout,
    /^(3\.\d+) \/usr\/lib\/python\1\/site-packages/,
  );
});

Deno.test("%py3_shebang_fix rewrites only Python's first lines", async () => {
  using dir = tempDir({ a: "#!/usr/bin/env python\nx\n", b: "#!/bin/sh\n" });
  await shell(dir, expand("%py3_shebang_fix $(grep -l . a b)"));
  assert.deepEqual([dir.read("a"), dir.read("b")], ["#!/usr/bin/python3 -sP\nx\n", "#!/bin/sh\n"]);
});

Deno.test("%pycached lists a module and its bytecode", () => {
  assert.equal(
    expand("%pycached /lib/a.py", "python3_cache_tag cpython-314"),
    "/lib/a.py\n/lib/__pycache__/a.cpython-314{,.opt-?}.pyc",
  );
});
