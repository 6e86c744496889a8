import assert from "node:assert/strict";
import { concatBytes, encodeText } from "../../lib/base/mod.ts";
import { generateDependencies, mergeDependencies } from "../../lib/build/generate/mod.ts";
import { fileDependencies } from "../../lib/header/file_tags.ts";
import { Header, setFilePaths, Tag } from "../../lib/header/mod.ts";
import { loadMacros } from "../../lib/macro/mod.ts";
import { formatDependency } from "../../lib/requirement/mod.ts";
import { tempDir } from "../support/mod.ts";

const base = await loadMacros({ distro: "none" });

/** Generates for the given files, which are executable where the path has `/bin/`. */
function generate(
  contents,
  { name = "a", arch = "x86_64", define = {}, folders = [], ...rest } = {},
) {
  using dir = tempDir(contents);
  const macros = base.layer();
  for (const [macro, body] of Object.entries(define)) macros.set(macro, body);
  const files = [...folders, ...Object.keys(contents)].map((path) => {
    const { mode, size } = Deno.statSync(dir.join(path));
    const executable = path.includes("/bin/") ? 0o111 : 0;
    return { path, source: dir.join(path), mode: mode | executable, size, linkTo: "" };
  });
  const header = new Header().set(Tag.NAME, name).set(Tag.ARCH, arch);
  setFilePaths(header, files.map(({ path }) => path));
  const warnings = [];
  generateDependencies(header, files, macros, { warn: (text) => warnings.push(text), ...rest });
  const list = (kind) => header.dependencies(kind).map(formatDependency);
  return { header, warnings, provides: list("provides"), requires: list("requires") };
}

/** A library libx.so.1 that defines X_1 and needs Y_2 of liby.so.2. */
function library(bits, little) {
  const wide = bits / 8;
  const pack = (...fields) =>
    concatBytes(fields.map(([size, value]) => {
      const bytes = Uint8Array.from({ length: size }, (_, i) => value / 256 ** i);
      return little ? bytes : bytes.reverse();
    }));
  const names = "\0libx.so.1\0liby.so.2\0X_1\0Y_2\0";
  const at = (name) => names.indexOf(name);
  const dynamic = [14, at("libx"), 1, at("liby"), 0x6ffffef5, 0, 0, 0];
  const tables = [
    [3, encodeText(names)],
    [6, pack(...dynamic.map((value) => [wide, value]))],
    [
      0x6ffffffd,
      pack([2, 1], [2, 0], [2, 2], [2, 1], [4, 0], [4, 20], [4, 0], [4, at("X_")], [4, 0]),
    ],
    [0x6ffffffe, pack([2, 1], [2, 1], [4, at("liby")], [4, 16], [12, 0], [4, at("Y_")], [4, 0])],
  ];
  const headerSize = 40 + 3 * wide;
  let offset = headerSize;
  const rows = tables.map(([type, { length }]) => {
    offset += length;
    return pack([4, 0], [4, type], [2 * wide, 0], [wide, offset - length], [wide, length], [
      8 + 2 * wide,
      0,
    ]);
  });
  return concatBytes([
    encodeText("\x7fELF"),
    pack([1, bits / 32], [1, little ? 1 : 2], [10, 0], [2, 3], [2, 20], [4 + 2 * wide, 0]),
    pack([wide, offset], [10, 0], [2, rows[0].length], [2, rows.length], [2, 0]),
    ...tables.map(([, bytes]) => bytes),
    ...rows,
  ]);
}

Deno.test("ELF files of both classes and byte orders", () => {
  for (const [bits, mark, plain] of [[32, "", ""], [64, "(64bit)", "()(64bit)"]]) {
    for (const little of [true, false]) {
      const { header, provides, requires } = generate({ "/bin/x": library(bits, little) });
      assert.deepEqual(provides, [`libx.so.1${plain}`, `libx.so.1(X_1)${mark}`]);
      assert.deepEqual(requires, [`liby.so.2${plain}`, `liby.so.2(Y_2)${mark}`, "rtld(GNU_HASH)"]);
      assert.deepEqual(header.numbers(Tag.FILECOLORS), [bits / 32]);
    }
  }
});

Deno.test("a damaged ELF file warns, and a binary in a noarch package fails", () => {
  const whole = library(64, true);
  assert.match(generate({ "/bin/x": whole.slice(0, 200) }).warnings[0], /\/bin\/x is a damaged/);
  for (let i = 0; i < whole.length; i += 3) generate({ "/bin/x": whole.with(i, 0xff) });
  assert.throws(() => generate({ "/bin/x": whole }, { arch: "noarch" }), /a is noarch/);
});

const SCRIPTS = {
  "/bin/a": "#! /bin/bash -e\n",
  "/bin/b": "#!/usr/bin/env python3\n",
  "/opt/bin/c": "#!/opt/tool2\n",
  "/usr/share/doc/bin/d": "#!/bin/csh\n",
  "/usr/share/e": "#!/bin/ksh\n",
};

Deno.test("interpreters, AutoReq and the exclusion macros", () => {
  const requires = (options) => generate(SCRIPTS, options).requires.join(" ");
  const all = "/bin/bash /opt/tool2 /usr/bin/env";
  assert.equal(requires(), all);
  assert.equal(requires({ tags: [{ tag: "autoprov", value: "no" }] }), all);
  assert.equal(requires({ tags: [{ tag: "autoreq", value: "0" }] }), "");
  assert.equal(requires({ tags: [{ tag: "autoreqprov", value: "No" }] }), "");
  assert.equal(requires({ define: { __requires_exclude_from: "^/bin/" } }), "/opt/tool2");
  assert.equal(
    requires({ define: { __requires_exclude: "l[[:digit:]]$|[^/]sh" } }),
    "/usr/bin/env",
  );
  assert.throws(
    () => requires({ define: { __requires_exclude: "(" } }),
    /%__requires_exclude is not/,
  );
});

Deno.test("files keep their dependencies when more are merged in", () => {
  const { header } = generate(SCRIPTS);
  mergeDependencies(header, "requires", [{ name: "/a", flags: 0, version: "" }]);
  assert.deepEqual(fileDependencies(header, "requires"), [
    "/bin/bash",
    "/usr/bin/env",
    "/opt/tool2",
    "",
    "",
  ]);
});

Deno.test("classes in format 4, and MIME types in format 6", () => {
  const files = { "/d/a": "#!/bin/sh\n", "/d/b": "text\n", "/d/c": "", "/d/d": "é\n" };
  assert.deepEqual(generate(files, { folders: ["/d"], format: 4 }).header.strings(Tag.CLASSDICT), [
    "directory",
    "POSIX shell script, ASCII text executable",
    "ASCII text",
    "empty",
    "Unicode text, UTF-8 text",
  ]);
  const { header } = generate(files, { format: 6 });
  assert.deepEqual(header.strings(Tag.MIMEDICT), [
    "text/x-shellscript",
    "text/plain",
    "inode/x-empty",
  ]);
  assert.deepEqual(header.numbers(Tag.FILEMIMEINDEX), [0, 1, 2, 1]);
  assert.equal(header.has(Tag.CLASSDICT) || header.has(Tag.FILEDEPENDSX), false);
});

Deno.test("pkg-config files", () => {
  const { provides, requires } = generate({
    "/usr/lib64/pkgconfig/a.pc":
      "v=1\nVersion: ${v}.2 # c\nRequires: b >= ${v}, c \\\n d\nRequires.private: e < 2\n",
    "/opt/b.pc": "Version: 1\n",
  });
  assert.deepEqual(provides, ["pkgconfig(a) = 1.2"]);
  assert.equal(
    requires.join(),
    "/usr/bin/pkg-config,pkgconfig(b) >= 1,pkgconfig(c),pkgconfig(d),pkgconfig(e) < 2",
  );
});

const SITE = "/usr/lib/python3.12/site-packages";

Deno.test("a Python distribution and its extras", () => {
  const folders = [`${SITE}/Foo_Bar-1.2.0rc1.dist-info`];
  const files = {
    [`${folders[0]}/METADATA`]: `Name: Foo_Bar
Version: 1.2.0rc1
Provides-Extra: cli
Requires-Dist: a>=1.0,<2
Requires-Dist: old; python_version < "3.9"
Requires-Dist: click; extra == "cli"
`,
  };
  const common = ["(python3.12dist(a) < 2~~ with python3.12dist(a) >= 1)", "python(abi) = 3.12"];
  const main = generate(files, { folders });
  assert.deepEqual(main.provides, [
    "python3.12dist(foo-bar) = 1.2~rc1",
    "python3dist(foo-bar) = 1.2~rc1",
  ]);
  assert.deepEqual(main.requires, common);
  const extra = generate(files, { folders, name: "python3-foo-bar+cli" });
  assert.deepEqual(extra.provides, main.provides.map((text) => text.replace(")", "[cli])")));
  assert.deepEqual(extra.requires, [...common, "python3.12dist(click)"]);
  assert.throws(() => generate(files, { folders, name: "python3-foo-bar+gui" }), /extras are: cli/);
});

Deno.test("an egg's requires.txt, and plain modules", () => {
  const egg = `${SITE}/e-1.egg-info`;
  const { requires } = generate({
    [`${egg}/PKG-INFO`]: "Name: e\nVersion: 1\n",
    [`${egg}/requires.txt`]: 'a\n\n[:os_name == "posix"]\nb\n[:os_name == "nt"]\nc\n[x]\nd\n',
  }, { folders: [egg] });
  assert.deepEqual(requires, ["python(abi) = 3.12", "python3.12dist(a)", "python3.12dist(b)"]);
  assert.deepEqual(generate({ [`${SITE}/m.py`]: "" }).requires, ["python(abi) = 3.12"]);
});
