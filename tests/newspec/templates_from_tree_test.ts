import assert from "node:assert/strict";
import { readSourceTree } from "../../lib/spec/mod.ts";
import { run, tempDir } from "../support/mod.ts";

const CASES: [string, string, Record<string, unknown>][] = [
  [
    "configure.ac",
    "dnl AC_INIT(a,1)\nAC_INIT([GNU Hi],\n [2.0-rc1],[a,b],[],[https://example.org])\nAC_PROG_CC\nPKG_CHECK_MODULES([A],[zlib >= 1 x11])",
    {
      name: "hi",
      version: "2.0~rc1",
      url: "https://example.org",
      buildRequires: ["autoconf", "gcc"],
      looksFor: ["zlib", "x11"],
    },
  ],
  ["configure.ac", "m4_define([minor],[2])\nAC_INIT([a],[1.minor])", {
    name: "a",
    version: undefined,
  }],
  ["configure.in", "AC_INIT(src/a.c)\nAM_INIT_AUTOMAKE(old, 0.3)", { name: "old", version: "0.3" }],
  [
    "CMakeLists.txt",
    '#[[\nproject(no)]]\nPROJECT(Hi VERSION 1.2 DESCRIPTION "A (#1) \\"tool\\"" LANGUAGES CXX)',
    {
      name: "hi",
      version: "1.2",
      summary: 'A (#1) "tool"',
      buildRequires: ["gcc-c++"],
    },
  ],
  ["CMakeLists.txt", "project(a VERSION 1.${B})", {
    version: undefined,
    buildRequires: ["gcc", "gcc-c++"],
  }],
  [
    "meson.build",
    "project('a', ['c'], meson_version: '>=1', version: files('V'), license: 'MIT')\ndependency('gio-2.0')",
    {
      name: "a",
      version: "3.1",
      license: "MIT",
      buildRequires: ["gcc"],
      looksFor: ["gio-2.0"],
    },
  ],
  ["meson.build", "project('a', version: '1.' + b, license: 'GPLv2+')", {
    version: undefined,
    license: undefined,
  }],
];

Deno.test("a tree gives what it states, and nothing that it computes", async () => {
  for (const [file, text, expected] of CASES) {
    using dir = tempDir({ [file]: text, V: "3.1\n" });
    const { facts } = (await readSourceTree(dir.path))!;
    assert.deepEqual(facts, { ...facts, ...expected });
  }
});

Deno.test("--from picks the template and names the spec", async () => {
  using dir = tempDir({ "s/CMakeLists.txt": "project(hi VERSION 2)", "s/COPYING": "" });
  assert.equal((await run("newspec", ["--from", "s"], { cwd: dir.path })).stdout, "hi.spec\n");
  assert.match(dir.read("hi.spec"), /Version: +2\n[^]*%cmake_build[^]*%license COPYING\n/);
  const none = await run("newspec", ["--from", "."], { cwd: dir.path });
  assert.equal(none.code, 1);
  assert.match(none.stderr, /Found no project/);
});
