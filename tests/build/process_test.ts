import assert from "node:assert/strict";
import { gunzipSync, gzipSync } from "node:zlib";
import { processBuildRoot } from "../../lib/build/process/mod.ts";
import { loadMacros } from "../../lib/macro/mod.ts";
import { needs, runProgram, tempDir } from "../support/mod.ts";

const base = await loadMacros({ distro: "none" });
const MAN = "usr/share/man/man1";

async function process(dir, define = {}) {
  const macros = base.layer();
  for (const [name, body] of Object.entries(define)) macros.set(name, body);
  const warnings = [];
  await processBuildRoot(macros, dir.path, { warn: (text) => warnings.push(text) });
  return warnings;
}

const names = (folder) => Array.from(Deno.readDirSync(folder), ({ name }) => name).sort().join(" ");

Deno.test("pages are gzipped reproducibly, and links follow", async () => {
  using dir = tempDir({
    [`${MAN}/a.1`]: "page\n",
    [`${MAN}/z.1.gz`]: gzipSync("page\n").fill(7, 4, 8),
    "usr/share/man/de/man1/a.1": "Seite\n",
    "usr/share/info/a.info": "info\n",
    "usr/share/info/dir": "index\n",
  });
  Deno.linkSync(dir.join(MAN, "a.1"), dir.join(MAN, "hard.1"));
  const links = { "b.1": "a.1", "c.1": `/${MAN}/b.1`, "d.1": "elsewhere.1", "e.1": "/etc/e" };
  for (const [name, target] of Object.entries(links)) Deno.symlinkSync(target, dir.join(MAN, name));
  Deno.symlinkSync("man1", dir.join("usr/share/man/de/man8"));
  for (let round = 0; round < 2; round++) {
    assert.deepEqual(await process(dir), []);
    assert.equal(names(dir.join(MAN)), "a.1.gz b.1.gz c.1.gz d.1.gz e.1 hard.1.gz z.1.gz");
    assert.equal(names(dir.join("usr/share/info")), "a.info.gz dir");
    assert.equal(names(dir.join("usr/share/man/de/man8")), "a.1.gz");
    const bytes = Deno.readFileSync(dir.join(MAN, "b.1.gz"));
    assert.equal(gunzipSync(bytes).toString(), "page\n");
    assert.deepEqual([...bytes.subarray(3, 8)], [0, 0, 0, 0, 0]);
    assert.deepEqual(Deno.readFileSync(dir.join(MAN, "z.1.gz")), bytes);
    assert.equal(Deno.statSync(dir.join(MAN, "hard.1.gz")).nlink, 2);
    assert.equal(Deno.readLinkSync(dir.join(MAN, "c.1.gz")), `/${MAN}/b.1.gz`);
  }
});

Deno.test("compression can be turned off, and overwrites no page", async () => {
  using dir = tempDir({ [`${MAN}/a.1`]: "new\n", [`${MAN}/a.1.gz`]: gzipSync("old\n") });
  await process(dir, { __brp_compress: "%{nil}" });
  await process(dir, { __os_install_post: "%{nil}" });
  await assert.rejects(process(dir), /a\.1\.gz is installed too/);
  assert.equal(names(dir.join(MAN)), "a.1 a.1.gz");
});

Deno.test(
  "binaries are stripped, and keep their mode and links",
  needs("gcc", "strip"),
  async () => {
    using dir = tempDir({ "a.c": "int main(void) { return 7; }\n" });
    await runProgram("gcc", ["-g", "-o", "a", "a.c"], { cwd: dir.path });
    Deno.chmodSync(dir.join("a"), 0o555);
    Deno.linkSync(dir.join("a"), dir.join("b"));
    assert.match(
      (await process(dir, { __strip: dir.join("none") }))[0],
      /not stripped: .* is missing/,
    );
    assert.match((await process(dir, { __strip: "false" }))[0], /a is not stripped/);
    assert.deepEqual(await process(dir, { __strip: "true" }), []);
    assert.ok(dir.read("b").includes(".symtab"));
    assert.deepEqual(await process(dir), []);
    assert.ok(!dir.read("b").includes(".symtab"));
    const { mode, nlink } = Deno.statSync(dir.join("b"));
    assert.deepEqual([mode & 0o777, nlink, names(dir.path)], [0o555, 2, "a a.c b"]);
    assert.equal((await runProgram(dir.join("b"), [])).code, 7);
  },
);
