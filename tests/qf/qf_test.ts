import assert from "node:assert/strict";
import { needs, run, runProgram, tempDir } from "../support/mod.ts";

const SPEC = `Name: kettle
Epoch: 1
Version: 2.0
Release: 3
Summary: Boils water
Summary(de): Kocht Wasser
License: MIT
Source: https://example.org/caf%C3%A9/kettle.tar.gz
BuildArch: noarch
BuildRequires: make >= 4, (gcc or clang)
BuildConflicts: ice
Requires: water
%description
It boils.
%package lid
Summary: A lid
%description lid
%post
echo hot
%postun -p /bin/true
%files
%changelog
* Mon Jan 01 2024 Packager <packager@example.org> - 1:2.0-3
- First
`;

const qf = (args, options = {}) =>
  run("qf", ["--distro=none", ...args], { stdin: SPEC, ...options });

async function prints(args, expected, options) {
  const { code, stdout, stderr } = await qf(args, options);
  assert.deepEqual({ code, stdout, stderr }, { code: 0, stdout: expected, stderr: "" });
}

Deno.test("qf selects a spec's packages", async () => {
  await prints([], "kettle-2.0-3.noarch\nkettle-lid-2.0-3.noarch\n");
  await prints(["-q", "--builtrpms", "-"], "kettle-2.0-3.noarch\n");
  await prints(["--srpm"], "kettle-2.0-3.src\n");
});

Deno.test("qf prints views in the order given", async () => {
  await prints(
    ["--buildconflicts", "--qf", "%{evr}\\n", "--buildrequires", "-v"],
    "manual: ice\n1:2.0-3\nmanual: (gcc or clang)\nmanual: make >= 4\n",
  );
  await prints(
    ["--builtrpms", "--scripts", "--changes"],
    "postinstall scriptlet (using /bin/sh):\necho hot\npostuninstall program: /bin/true\n" +
      "* Mon Jan  1 12:00:00 2024 Packager <packager@example.org> - 1:2.0-3\n- First\n\n",
  );
  const { stdout } = await qf(["-qi", "--builtrpms"], { env: { LANGUAGE: "de" } });
  assert.match(
    stdout,
    /^Name {8}: kettle\nEpoch {7}: 1\n.*Kocht Wasser\nDescription :\nIt boils.\n$/s,
  );
});

Deno.test("qf shows a spec's triggers", async () => {
  const triggers =
    "%triggerin -- tap >= 1, sink\necho in\n\n%triggerun -p <lua> -- tap\nprint(1)\n" +
    "%filetriggerin lid -- /opt\ncat\n%files";
  await prints(
    ["--triggers", "--filetriggers"],
    "triggerin scriptlet (using /bin/sh) -- sink, tap >= 1\necho in\n" +
      "triggerun scriptlet (using <lua>) -- tap\nprint(1)\n" +
      "filetriggerin scriptlet (using /bin/sh) -- /opt\ncat\n",
    { stdin: SPEC.replace("%files", triggers) },
  );
  const stdin = SPEC.replace("%files", "%triggerin -- tap\n%(git describe)\n%files");
  const { code, stdout, stderr } = await qf(["--triggers"], { stdin });
  assert.deepEqual([code, stdout], [1, ""]);
  assert.match(stderr, /--exec/);
});

Deno.test("qf prints data for programs", async () => {
  assert.equal(JSON.parse((await qf(["--srpm", "--json"])).stdout).Epoch, 1);
  assert.equal((await qf(["--yaml"])).stdout.match(/^---\n/gm).length, 2);
  assert.match((await qf(["--xml"])).stdout, /<rpmTag name="Name">\n\t<string>kettle-lid</);
  assert.match((await qf(["--querytags", "-v"])).stdout, /^NAME +1000 string$/m);
});

Deno.test("qf goes on past a bad spec, and keeps specs apart", async () => {
  using dir = tempDir();
  Deno.writeTextFileSync(`${dir.path}/a.spec`, `%global leak .a\n${SPEC}`);
  Deno.writeTextFileSync(`${dir.path}/b.spec`, SPEC.replace("Release: 3", "Release: 4%{?leak}"));
  const { code, stdout, stderr } = await qf(["--srpm", "a.spec", "no.spec", "b.spec"], {
    cwd: dir.path,
  });
  assert.deepEqual([code, stdout], [1, "kettle-2.0-3.src\nkettle-2.0-4.src\n"]);
  assert.match(stderr, /^qf: no.spec: /);
});

Deno.test("qf prints no value that it could not compute", async () => {
  const stdin = SPEC.replace("Release: 3", "Release: %(git describe)");
  await prints(["--srpm", "--qf", "%{name}"], "kettle", { stdin });
  const { code, stdout, stderr } = await qf(["--srpm"], { stdin });
  assert.deepEqual([code, stdout], [1, ""]);
  assert.match(stderr, /<stdin>:4: .*--exec/);
});

Deno.test("qf warns of an undefined macro in a Source", async () => {
  const stdin = SPEC.replace("kettle.tar", "%{commit}.tar");
  const { code, stdout, stderr } = await qf(["--srpm", "--qf", "%{source}"], { stdin });
  assert.deepEqual([code, stdout], [0, "%{commit}.tar.gz"]);
  assert.match(stderr, /^qf: <stdin>:8: warning: .*commit.*\n$/);
});

Deno.test("qf's :expand sees the spec's macros", async () => {
  const stdin = SPEC.replace("Boils water", "%%{version} %%{lua:print(6*7)}");
  await prints(["--srpm", "--qf", "%{summary:expand}"], "2.0 42", { stdin });
});

Deno.test("qf refuses requests that make no sense", async () => {
  for (const args of [["--qf", "%{nope}"], ["--json", "-i"], ["--rpms", "--buildrequires"]]) {
    const { code, stdout } = await qf(args);
    assert.deepEqual([code, stdout], [2, ""], args.join(" "));
  }
});

Deno.test("qf's views match rpm's", needs("rpm", "rpmspec"), async () => {
  using dir = tempDir();
  // One package, as rpm versions differ on which tags a subpackage inherits.
  const path = dir.write("a.spec", SPEC.replace(/%package lid.*%description lid\n/s, ""));
  for (const view of ["--info", "--requires", "--provides", "--scripts", "--changelog"]) {
    const { stdout } = await runProgram("rpm", ["-q", "--specfile", view, path]);
    // Before 4.20, rpm left this tag out until a build.
    await prints([view, path], stdout.replaceAll("RPM  : (none)", "RPM  : kettle-2.0-3.src.rpm"));
  }
});
