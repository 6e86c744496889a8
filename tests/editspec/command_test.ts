import assert from "node:assert/strict";
import { run } from "../support/mod.ts";

const SPEC = "Name: a\nVersion: 1\nRelease: 1\nSummary: s\nLicense: MIT\n%description\nd\n" +
  "%package devel\nSummary: %{name} headers\n%description devel\nd\n";

Deno.test("editspec takes values from a pipe, and writes all edits or none", async () => {
  const path = await Deno.makeTempFile({ suffix: ".spec" });
  try {
    await Deno.writeTextFile(path, SPEC);
    const refused = await run("editspec", ["--set", "Version=2", "--enable", "x", path]);
    assert.equal(refused.code, 1);
    assert.equal(await Deno.readTextFile(path), SPEC);
    await run("editspec", ["--add", "BuildRequires=-", path], { stdin: "a >= 1\n\nb\nb\n" });
    const added = SPEC.replace("MIT\n", "MIT\nBuildRequires: a >= 1\nBuildRequires: b\n");
    assert.equal(await Deno.readTextFile(path), added);
  } finally {
    await Deno.remove(path);
  }
});

Deno.test("editspec --get prints raw values", async () => {
  const args = ["--get", "Summary", "--package", "devel"];
  assert.equal((await run("editspec", args, { stdin: SPEC })).stdout, "%{name} headers\n");
});

Deno.test("editspec refuses to read both a value and the spec from standard input", async () => {
  assert.equal((await run("editspec", ["--add", "Requires=-"], { stdin: SPEC })).code, 2);
});
