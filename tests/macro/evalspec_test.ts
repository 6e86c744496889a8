import assert from "node:assert/strict";
import { run } from "../support/mod.ts";

const SPEC = "%global base 1\nName: a\nVersion: %base\nRelease: 1%{?dist}\nSummary: s\n" +
  "License: MIT\n%description\nd\n";

Deno.test("evalspec takes -D and -E in order, and stops at a failure", async () => {
  const args = ["-E", "%a", "-D", "a 1", "-E", "%a", "-E", "%(git describe)", "-E", "late"];
  const { stdout, stderr, code } = await run("evalspec", args);
  assert.deepEqual([stdout, code], ["%a\n1\n", 1]);
  assert.match(stderr, /--exec/);
});

Deno.test("evalspec prints a piped spec under the environment's distribution", async () => {
  const env = { RPMKIT_DISTRO: "fedora-43" };
  const { stdout } = await run("evalspec", ["-P"], { stdin: SPEC, env });
  assert.match(stdout, /^Version: 1\nRelease: 1\.fc43$/m);
});

Deno.test("evalspec --explain lists each definition", async () => {
  const args = ["-D", "base 0", "--explain", "base", "--json", "-"];
  const [{ value, definitions }] = JSON.parse(
    (await run("evalspec", args, { stdin: SPEC })).stdout,
  );
  assert.equal(value, "1");
  assert.deepEqual(
    definitions.map(({ file, line }) => [file, line]),
    [["<stdin>", 1], ["<command line>", undefined]],
  );
});

Deno.test("evalspec --showrc shows the platform and the macros", async () => {
  const { stdout } = await run("evalspec", ["--showrc", "--distro", "none", "--target", "i686"]);
  assert.match(stdout, /^compatible archs +: i686 i586 i486 i386 noarch fat$/m);
  assert.match(stdout, /^-13: _lib\tlib$/m);
});
