// The part of @std in use. These tests hold for the real one and for scripts/npm_std alike.
import assert from "node:assert/strict";
import * as fs from "@std/fs";
import * as path from "@std/path";
import * as toml from "@std/toml";
import * as yaml from "@std/yaml";
import { tempDir } from "./support/mod.ts";

Deno.test("@std/path", () => {
  assert.equal(path.join("a", "../b", "c/"), "b/c/");
  assert.equal(path.normalize("/a//b/./../c"), "/a/c");
  assert.equal(path.resolve("a", "b"), `${Deno.cwd()}/a/b`);
  assert.equal(path.resolve("a", "/b/", "c/"), "/b/c");
  assert.equal(path.relative("/a/b", "/a/c/d"), "../c/d");
  assert.deepEqual(["a", "/a", "a/b/", "/"].map(path.dirname), [".", "/", "a", "/"]);
  assert.equal(path.basename("/a/b.spec/"), "b.spec");
  assert.equal(path.basename("b.spec", ".spec"), "b");
  assert.deepEqual(["a.tar.gz", ".rc", "a"].map(path.extname), [".gz", "", ""]);
  assert.deepEqual(["/a", "a"].map(path.isAbsolute), [true, false]);
  assert.equal(path.fromFileUrl("file:///a%20b/%C3%A9"), "/a b/é");
});

Deno.test("@std/fs", async () => {
  using dir = tempDir({ file: "" });
  await fs.ensureDir(dir.join("a/b"));
  await fs.ensureDir(dir.join("a/b"));
  await assert.rejects(fs.ensureDir(dir.join("file")));
  assert.equal(fs.existsSync(dir.join("a/b"), { isDirectory: true }), true);
  assert.equal(fs.existsSync(dir.join("a/b"), { isFile: true }), false);
  assert.equal(fs.existsSync(dir.join("none")), false);
});

Deno.test("@std/toml", () => {
  const parsed = toml.parse(`a = "é"\n[b.c]\nd = [1, { e = 'f' }]\n[[g]]\n"h.i" = true\n`);
  assert.deepEqual(JSON.parse(JSON.stringify(parsed)), {
    a: "é",
    b: { c: { d: [1, { e: "f" }] } },
    g: [{ "h.i": true }],
  });
  assert.throws(() => toml.parse("a = "));
});

Deno.test("@std/yaml", () => {
  const value = { a: ["1.10", "yes", "x\ny\n", "", 2, null], b: { c: "d: e" } };
  assert.deepEqual(yaml.parse(yaml.stringify(value)), value);
  assert.equal(yaml.stringify([{ a: "b", c: [1] }]), "- a: b\n  c:\n    - 1\n");
  assert.match(yaml.stringify("yes"), /^["']yes["']\n$/);
});
