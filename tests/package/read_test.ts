import assert from "node:assert/strict";
import { concatBytes } from "../../lib/base/mod.ts";
import { Header, readTag, Tag } from "../../lib/header/mod.ts";
import { ByteReader, readPackage } from "../../lib/package/mod.ts";
import { packageOf } from "./sample_package.ts";

const read = (bytes, options) => readPackage(ByteReader.fromBytes(bytes, "x"), "x", options);

Deno.test("a stream is read up to its payload, however it is cut", async () => {
  const head = packageOf();
  const chunks = Array.from(concatBytes([head, Uint8Array.of(7, 8)]), (b) => Uint8Array.of(b));
  const pkg = await readPackage(ByteReader.fromStream(ReadableStream.from(chunks), "x"));
  assert.equal(pkg.payloadOffset, head.length);
  assert.equal(pkg.header.number(Tag.SIGSIZE), pkg.headerBytes.length);
  assert.deepEqual([...concatBytes(await Array.fromAsync(pkg.reader.rest()))], [7, 8]);
});

Deno.test("every truncation says where the file ends", async () => {
  const bytes = packageOf();
  for (let end = 4; end < bytes.length; end++) {
    await assert.rejects(read(bytes.subarray(0, end)), new RegExp(`truncated at byte ${end}:`));
  }
  await assert.rejects(read(new Uint8Array(0)), /the file is empty/);
});

Deno.test("a changed header fails its digest, unless that is turned off", async () => {
  const bytes = packageOf();
  bytes[bytes.lastIndexOf("H".charCodeAt(0))] = "K".charCodeAt(0);
  await assert.rejects(read(bytes), /damaged in bytes \d+ to \d+: its SHA256 digest/);
  const { header } = await read(bytes, { digest: false });
  assert.equal(header.translation(Tag.SUMMARY, "de"), "Ein Kahn");
});

Deno.test("a v3 header gains the tags of later ones", async () => {
  const old = new Header().set(Tag.NAME, "a").set(Tag.VERSION, "1").set(Tag.RELEASE, "2")
    .set(Tag.OLDFILENAMES, ["/bin/a", "/bin/b"]);
  const { header } = await read(packageOf(old, { v3: true }));
  assert.deepEqual(header.strings(Tag.BASENAMES), ["a", "b"]);
  assert.deepEqual(readTag(header, Tag.PROVIDENEVRS).values, ["a = 1-2"]);
  assert.deepEqual(readTag(header, Tag.RPMFORMAT).values, [3]);
  const source = await read(packageOf(old, { v3: true, source: true }));
  assert.deepEqual(readTag(source.header, Tag.ARCHSUFFIX).values, [".src"]);
});
