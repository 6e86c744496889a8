import assert from "node:assert/strict";
import { FileFlag, Header, Tag } from "../../lib/header/mod.ts";
import { listFiles, parseCompression, writePackage } from "../../lib/package/mod.ts";
import { needs, run, runProgram, tempDir } from "../support/mod.ts";

const header = new Header().set(Tag.NAME, "t").set(Tag.VERSION, "1").set(Tag.RELEASE, "1")
  .set(Tag.OS, "linux").set(Tag.ARCH, "noarch").set(Tag.SOURCERPM, "t-1-1.src.rpm");
const file = (path, more = {}) => ({
  path,
  mode: 0o100644,
  size: 0,
  mtime: 1e9,
  user: "root",
  group: "root",
  flags: 0,
  verifyFlags: -1,
  ...more,
});
const gzip = { format: 4, compression: parseCompression("w1.gzdio") };

/** Longer than two of the writer's chunks, and of an odd length. */
const BODY = Array.from({ length: 330_000 }, (_, i) => (i * 7919 % 1_000_003).toString()).join(" ");

function sample(dir) {
  const big = { source: dir.write("big", BODY), size: BODY.length };
  const linked = { source: dir.write("linked", "one"), size: 3, linkKey: "k" };
  return [
    file("/t", { mode: 0o40755 }),
    file("/t/a", linked),
    file("/t/big", big),
    file("/t/c", linked),
    file("/t/ghost", { flags: FileFlag.GHOST }),
    file("/t/link", { mode: 0o120777, linkTo: "größe" }),
  ];
}

for (const format of [4, 6]) {
  for (const flags of ["w1.gzdio", "w3T2L.zstdio", "w.ufdio"]) {
    const write = (dir) =>
      writePackage(dir.join("t.rpm"), header, sample(dir), {
        format,
        compression: parseCompression(flags),
      });

    Deno.test(`a v${format} package as ${flags} unpacks to its files`, async () => {
      using dir = tempDir();
      await write(dir);
      const { code, stderr } = await run("unpackrpm", ["-C", dir.path, dir.join("t.rpm")]);
      assert.equal(code, 0, stderr);
      assert.ok(dir.read("t/big") === BODY);
      assert.equal(dir.read("t/a"), "one");
      assert.equal(Deno.statSync(dir.join("t/a")).ino, Deno.statSync(dir.join("t/c")).ino);
      assert.equal(Deno.readLinkSync(dir.join("t/link")), "größe");
      assert.throws(() => Deno.lstatSync(dir.join("t/ghost")));
    });

    Deno.test(`rpm accepts the digests of v${format} as ${flags}`, needs("rpm"), async () => {
      using dir = tempDir();
      await write(dir);
      const { stdout } = await runProgram("rpm", [
        "--dbpath",
        dir.join("db"),
        "-Kv",
        dir.join("t.rpm"),
      ]);
      assert.match(stdout, /Header SHA256 digest: OK/);
      assert.doesNotMatch(stdout, /BAD/);
      if (format === 4) assert.match(stdout, /Payload SHA256 digest: OK\n +MD5 digest: OK/);
    });
  }
}

Deno.test("a failed write keeps the old package, and leaves nothing else", async () => {
  using dir = tempDir({ "out/t.rpm": "old", short: "abc" });
  const write = (more, signal = undefined) =>
    writePackage(dir.join("out/t.rpm"), header, [file("/a", more)], { ...gzip, signal });
  const source = dir.join("short");
  await assert.rejects(write({ source, size: 4 }), /size changed/);
  await assert.rejects(write({ source, size: 2 }), /size changed/);
  await assert.rejects(write({ source: dir.join("none"), size: 1 }), /Cannot read/);
  await assert.rejects(write({ source, size: 3 }, AbortSignal.abort()), { name: "AbortError" });
  assert.deepEqual([...Deno.readDirSync(dir.join("out"))].map(({ name }) => name), ["t.rpm"]);
  assert.equal(dir.read("out/t.rpm"), "old");
});

Deno.test("a file of 4 GiB takes the large format", () => {
  assert.equal(listFiles([file("/a", { size: 2 ** 32 })], 4).large, true);
  assert.equal(
    listFiles([file("/a", { size: 2 ** 31 }), file("/b", { size: 2 ** 31 })], 4).large,
    false,
  );
});

Deno.test("payload flags that cannot be served are refused", () => {
  for (const flags of ["w2.xzdio", "w9.bzdio", "w10.gzdio", "w23.zstdio", "gzip", "w3L40.zstdio"]) {
    assert.throws(() => parseCompression(flags), /Use w9\.gzdio/);
  }
});
