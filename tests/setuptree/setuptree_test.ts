import assert from "node:assert/strict";
import { existsSync } from "@std/fs";
import { needs, run, runProgram, tempDir } from "../support/mod.ts";

const FOLDERS = ["BUILD", "RPMS", "SOURCES", "SPECS", "SRPMS"];
const setuptree = (home: { path: string }, ...args: string[]) =>
  run("setuptree", args, { cwd: home.path, env: { HOME: home.path } });

Deno.test("setuptree makes the tree once, and a dry run makes nothing", async () => {
  using home = tempDir();
  const lines = (verb: string) =>
    FOLDERS.map((f) => `${verb} ${home.join("rpmbuild", f)}\n`).join("");
  assert.equal((await setuptree(home, "--dry-run")).stdout, lines("Would create"));
  assert.equal(existsSync(home.join("rpmbuild")), false);
  assert.equal((await setuptree(home)).stdout, lines("Created"));
  assert.equal((await setuptree(home, "--json")).stdout, "[]\n");
  assert.equal(existsSync(home.join(".rpmmacros")), false);
});

Deno.test("setuptree follows the user's macros, as rpmdev-setuptree writes them too", async () => {
  using home = tempDir({
    ".rpmmacros": "%_topdir %(echo $HOME)/top\n%_sourcedir %{_topdir}/src/%{name}-%{version}\n",
  });
  assert.equal((await setuptree(home)).stderr, "");
  assert.deepEqual([...Deno.readDirSync(home.join("top/src"))], []);
  assert.ok(existsSync(home.join("top/SPECS")));
});

Deno.test("--topdir is appended once, to the file that rpm reads", async () => {
  for (const file of [".rpmmacros", ".config/rpm/macros"]) {
    using home = tempDir({ [file]: "%_topdir /old\n%mine a\\" });
    await setuptree(home, "--topdir", "my tree");
    assert.equal((await setuptree(home, "--topdir", "my tree/")).stdout, "");
    assert.equal(home.read(file), `%_topdir /old\n%mine a\\\n\n%_topdir ${home.join("my tree")}\n`);
  }
});

Deno.test("rpm finds the tree that --topdir made", needs("rpm"), async () => {
  using home = tempDir();
  await setuptree(home, "--topdir", "t");
  const { stdout } = await runProgram("rpm", ["-E", "%_specdir"], { env: { HOME: home.path } });
  assert.equal(stdout, `${home.join("t/SPECS")}\n`);
});

Deno.test("setuptree refuses what it cannot compute or make, and changes nothing", async () => {
  using home = tempDir({ "t/SPECS": "mine" });
  for (
    const [args, message] of [
      [["--topdir", "t"], /SPECS: It is not a folder/],
      [["--topdir", "a%b"], /rpm cannot build in/],
      [["-D", "_topdir %{nowhere}/x"], /%nowhere is not defined/],
      [["-D", "_topdir %(mktemp -d)"], /--exec/],
    ] as const
  ) {
    const { code, stderr } = await setuptree(home, ...args);
    assert.notEqual(code, 0);
    assert.match(stderr, message);
  }
  assert.equal(existsSync(home.join("t/BUILD")) || existsSync(home.join(".rpmmacros")), false);
});
