import assert from "node:assert/strict";
import { statIfExists } from "../../lib/base/mod.ts";
import { commandLine, run, tempDir } from "../support/mod.ts";

const spec = (name, head = "", build = "true") =>
  `${head}\nName: ${name}\nVersion: 1.9\nRelease: 2\nSummary: A sample\nLicense: MIT\nBuildArch: noarch
%description\nA sample.\n%build\n${build}\n%files\n`;
const names = (path) => [...Deno.readDirSync(path)].map(({ name }) => name).sort();
const [BINARY, SOURCE] = ["foo-1.9-2.noarch.rpm", "foo-1.9-2.src.rpm"];

function publish(dir, words, ...settings) {
  const args = [
    ...words.split(" "),
    "-D",
    `_topdir ${dir.join("top")}`,
    ...settings.flatMap((it) => ["-w", it]),
  ];
  return run("publish", args, { cwd: dir.path, env: { HOME: dir.path } });
}

Deno.test("tasks run in order, past a package that fails, and remove only older files", async () => {
  const kept = [
    "foo-1.10-1.noarch.rpm",
    "foo-1.9-10.noarch.rpm",
    "foo-1-1.i686.rpm",
    "foo-bar-1-1.noarch.rpm",
  ];
  using dir = tempDir({
    "foo.spec": spec("foo", "%global section web"),
    "bad.spec": spec("bad", "", "false"),
  });
  for (const name of [...kept, "foo-1.9-1.noarch.rpm", "foo-1.8-7.noarch.rpm"]) {
    dir.write(`repo/web/${name}`, "");
  }
  dir.write("top/RPMS/noarch/foo-1-1.noarch.rpm", "");
  const { code, stdout, stderr } = await publish(
    dir,
    "--clean --local --build bad.spec foo.spec",
    "LOCAL_INSTALL_DIRECTORY=repo/%{section}",
    "LOCAL_INSTALL_DIRECTORY_SRC=src/%{name}",
    "LOCAL_CLEAN_OLD_FILES=1",
    "LOCAL_POST_COMMAND=echo ran >> log",
  );
  assert.equal(
    stdout,
    "PACKAGE    BUILD   LOCAL    CLEAN\nbad-1.9-2  failed  skipped  skipped\nfoo-1.9-2  ok      ok       ok\n",
    stderr,
  );
  assert.equal(code, 1);
  assert.deepEqual(names(dir.join("repo/web")), [...kept, BINARY, "log"].sort());
  assert.deepEqual(names(dir.join("src/foo")), [SOURCE, "log"]);
  assert.equal(dir.read("repo/web/log"), "ran\n");
  assert.deepEqual(names(dir.join("top/RPMS/noarch")), ["foo-1-1.noarch.rpm"]);
});

Deno.test("a spec's text stays text, and a failure keeps the packages", async () => {
  const text = `a'b"; $(touch marker) \`touch marker\``;
  using dir = tempDir({
    "foo.spec": spec(
      "foo",
      `%global up ../out\n%global dot .\n%global root /out\n%global note ${text}`,
    ),
  });
  assert.equal((await publish(dir, "--build foo.spec")).code, 0);
  for (const folder of ["repo/%{up}", "repo/%{dot}%{dot}", "repo/%{unset}"]) {
    const { code, stderr } = await publish(
      dir,
      "--local --clean foo.spec",
      `LOCAL_TARGET_DIR=${folder}`,
    );
    assert.equal(code, 1);
    assert.match(stderr, /is unsafe in|is no tag or macro/);
  }
  assert.match(
    (await publish(dir, "-n --local foo.spec", "LOCAL_TARGET_DIR=%{root}/x")).stderr,
    /is unsafe/,
  );
  const { stdout } = await publish(
    dir,
    "--local --clean --json foo.spec",
    "LOCAL_TARGET_DIR_NOARCH=repo",
    `LOCAL_POST_COMMAND=printf '%s\\n' %{note} "%{note}" '%{note}' > log; false`,
  );
  assert.deepEqual(JSON.parse(stdout)[0].tasks, { local: "failed", clean: "skipped" });
  assert.equal(dir.read("repo/log"), `${text}\n`.repeat(3));
  assert.deepEqual(names(dir.join("repo")), [BINARY, "log"]);

  const inPlace = await publish(
    dir,
    "--local --clean foo.spec",
    "LOCAL_TARGET_DIR_NOARCH=top/RPMS/%{arch}",
  );
  assert.equal(inPlace.code, 0, inPlace.stderr);
  assert.deepEqual([names(dir.join("top/RPMS/noarch")), names(dir.join("top/SRPMS"))], [
    [BINARY],
    [],
  ]);
});

Deno.test("a configured command builds, and an older build does not pass for its work", async () => {
  using dir = tempDir({ "foo.spec": spec("foo") });
  const builder = [...commandLine("buildrpm"), "-ba", "-D", `_topdir ${dir.join("top")}`].map((
    word,
  ) => `'${word}'`).join(" ");
  const built = await publish(
    dir,
    "--build --local foo.spec",
    `BUILD_COMMAND=${builder}`,
    "LOCAL_TARGET_DIR=repo",
  );
  assert.equal(built.code, 0, built.stderr);
  assert.deepEqual(names(dir.join("repo")), [BINARY, SOURCE]);
  const stale = await publish(dir, "--build foo.spec", "BUILD_COMMAND=true");
  assert.equal(stale.code, 1);
  assert.match(stale.stderr, /Not built/);
});

Deno.test("a local file of a higher epoch is newer", async () => {
  using dir = tempDir({
    "foo.spec": spec("foo"),
    "epoch.spec": spec("foo", "Epoch: 1").replace("1.9", "0.1"),
  });
  for (const name of ["epoch", "foo"]) {
    await publish(
      dir,
      `--build --local ${name}.spec`,
      "LOCAL_TARGET_DIR_NOARCH=repo",
      "LOCAL_CLEAN_OLD_FILES=1",
    );
  }
  assert.deepEqual(names(dir.join("repo")), ["foo-0.1-2.noarch.rpm", BINARY]);
});

Deno.test("--dry-run prints the plan and changes nothing", async () => {
  using dir = tempDir({ "foo.spec": spec("foo") });
  const { code, stdout, stderr } = await publish(
    dir,
    "--dry-run --build --local --mail --clean foo.spec",
    "LOCAL_TARGET_DIR=repo",
    "MAIL_HOST=127.0.0.1",
    "MAIL_FROM=packager@example.org",
    "MAIL_TO=list@example.org",
  );
  assert.equal(code, 0, stderr);
  assert.match(
    stdout,
    /^build foo.spec\n(copy .* to repo\/foo.*\n){2}mail "foo-1.9-2 is available" to list@example.org\n(remove .*\n){2}PACKAGE/,
  );
  assert.equal(statIfExists(dir.join("top")) ?? statIfExists(dir.join("repo")), undefined);
  assert.match(
    (await publish(dir, "--build --local foo.spec")).stderr,
    /--local needs LOCAL_INSTALL_DIRECTORY/,
  );
});
