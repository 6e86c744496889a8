import assert from "node:assert/strict";
import {
  decodeHeader,
  encodeHeader,
  filesOf,
  Header,
  immutableRegion,
  readTag,
  Tag,
} from "../../lib/header/mod.ts";
import { ByteReader, readPackage } from "../../lib/package/mod.ts";
import { CONFORMANCE, needs } from "../support/mod.ts";
import { sampleHeader } from "./sample_package.ts";

const region = Tag.HEADERIMMUTABLE;

Deno.test("every type survives encoding, with and without a region", () => {
  const header = sampleHeader().set(Tag.LONGSIZE, 2n ** 63n + 1n).set(Tag.FILESTATES, [0, 2])
    .set(Tag.GIF, Uint8Array.of(1, 0, 2)).set(9999, [255], "int8").set(Tag.URL, "");
  for (const options of [{}, { region }]) {
    const decoded = decodeHeader(encodeHeader(header, options), "x");
    assert.deepEqual(decoded.tags().filter((tag) => tag !== region), header.tags());
    for (const tag of header.tags()) assert.deepEqual(decoded.get(tag), header.get(tag));
  }
});

Deno.test("a value that a header cannot hold is refused", () => {
  const encode = (tag, value) => () => encodeHeader(new Header().set(tag, value));
  assert.throws(encode(Tag.SIZE, 2 ** 32), /Size: 4294967296 is not an int32/);
  assert.throws(encode(Tag.NAME, "a\0b"), /no NUL/);
  assert.throws(encode(Tag.NAME, ["a", "b"]), /one value/);
});

Deno.test("a tag added after the region wins, and the region is recovered", () => {
  const built = encodeHeader(new Header().set(Tag.NAME, "old"), { region });
  const data = built.subarray(40);
  const words = (...numbers) => numbers.flatMap((n) => [n >> 24, n >> 16, n >> 8, n]);
  const installed = Uint8Array.from([
    ...words(3, data.length + 2),
    ...built.subarray(8, 40),
    ...words(Tag.NAME, 6, data.length, 1),
    ...data,
    110,
    0,
  ]);
  assert.equal(decodeHeader(installed, "x").string(Tag.NAME), "n");
  assert.deepEqual(immutableRegion(installed), built);
  assert.equal(immutableRegion(encodeHeader(sampleHeader())), undefined);
});

Deno.test("damage is named with its offset", () => {
  const header = new Header().set(Tag.NAME, "abc").set(Tag.SIZE, 1);
  for (
    const [at, value, message] of [
      [0, 70000, /byte 0: it claims 70000 tags/],
      [4, 2 ** 31, /byte 4: it claims 2147483648 bytes/],
      [4, 100, /claims 156 bytes, and has 80/],
      [16, 99, /byte 8: the region's entry/],
      [72, 0, /byte 64: the region's trailer/],
      [28, 10, /byte 24: tag Name has the unknown type 10/],
      [36, 2, /Name cannot have 2 values/],
      [48, 5, /Size is not aligned/],
      [48, 0, /Size overlaps the tag before/],
      [52, 2, /Size overlaps the region's trailer/],
      [52, 2 ** 30, /byte 40: tag Size runs past the end/],
    ]
  ) {
    const blob = encodeHeader(header, { region });
    new DataView(blob.buffer).setUint32(at, value);
    assert.throws(() => decodeHeader(blob, "x"), message);
  }
});

Deno.test("file lists may be of unequal length, but every file needs its folder", () => {
  const files = filesOf(sampleHeader().set(Tag.FILEUSERNAME, ["root"]));
  assert.deepEqual(files.map(({ user }) => user), ["root", "", "", "", ""]);
  assert.deepEqual(files.map(({ nlink }) => nlink), [1, 2, 2, 1, 1]);
  assert.throws(() => filesOf(sampleHeader().set(Tag.DIRNAMES, ["/"])), /"a", has no folder/);
});

Deno.test("the computed file tags", () => {
  const values = (tag, header = sampleHeader()) => readTag(header, tag)?.values;
  assert.deepEqual(values(Tag.FILEREQUIRE), ["", "pipe >= 3", "", "", ""]);
  assert.deepEqual(values(Tag.FILEPROVIDE), ["", "", "", "", ""]);
  assert.deepEqual(values(Tag.FILECLASS).slice(3), ["symbolic link to `a'", "character special"]);
  assert.equal(values(Tag.INSTFILENAMES), undefined);
  const installed = sampleHeader().set(Tag.FILESTATES, [0, 1, 2, 3, 4]);
  assert.deepEqual(values(Tag.INSTFILENAMES, installed), ["/t", "/t/c"]);
});

Deno.test("rpm 6's headers encode back to the same bytes", needs("conformance"), async () => {
  for (const name of ["sink-v4-xz.rpm", "sink-v6-zstd.rpm"]) {
    const bytes = Deno.readFileSync(`${CONFORMANCE}/packages/${name}`);
    const blob = (await readPackage(ByteReader.fromBytes(bytes, name))).headerBytes.subarray(8);
    assert.deepEqual(encodeHeader(decodeHeader(blob, name), { region }), blob);
  }
});
