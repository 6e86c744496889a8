import assert from "node:assert/strict";
import { AtomicFile, encodeText, readBytes, replaceFile } from "../../lib/base/mod.ts";
import { needs, tempDir } from "../support/mod.ts";

Deno.test("replacing a file keeps its mode and the symlink to it", () => {
  using dir = tempDir({ real: "old" });
  Deno.chmodSync(dir.join("real"), 0o751);
  Deno.symlinkSync("real", dir.join("link"));
  replaceFile(dir.join("link"), encodeText("new"));
  assert.equal(dir.read("real"), "new");
  assert.equal(Deno.readLinkSync(dir.join("link")), "real");
  assert.equal(Deno.statSync(dir.join("real")).mode! & 0o7777, 0o751);
  assert.equal([...Deno.readDirSync(dir.path)].length, 2);
});

Deno.test("replacing a file keeps its owner", needs("root"), () => {
  using dir = tempDir({ file: "old" });
  Deno.chownSync(dir.join("file"), 12, 34);
  replaceFile(dir.join("file"), encodeText("new"));
  const { uid, gid } = Deno.statSync(dir.join("file"));
  assert.deepEqual([uid, gid], [12, 34]);
});

Deno.test("a discarded file leaves the old one and nothing else", () => {
  using dir = tempDir({ file: "old" });
  const output = new AtomicFile(dir.join("file"));
  output.file.writeSync(encodeText("half"));
  output.discard();
  assert.equal(dir.read("file"), "old");
  assert.equal([...Deno.readDirSync(dir.path)].length, 1);
});

Deno.test("reading stops at the limit, on endless input too", () => {
  using dir = tempDir({ file: "12345" });
  assert.equal(readBytes(dir.join("file"), { maxBytes: 5 }).length, 5);
  assert.throws(() => readBytes(dir.join("file"), { maxBytes: 4 }), /over the limit/);
  assert.throws(() => readBytes("/dev/zero"), /over the limit of 32 MiB/);
  assert.throws(() => readBytes(dir.path), /Cannot read it: Is a directory$/);
});
