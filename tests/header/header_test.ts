import assert from "node:assert/strict";
import { findTag, Header, readTag, Tag } from "../../lib/header/mod.ts";
import { needs, runProgram } from "../support/mod.ts";

Deno.test("a header decodes a source's entries once, when read", () => {
  const read = [];
  const header = new Header({
    tags: () => [Tag.VERSION, Tag.NAME],
    entry(tag) {
      read.push(tag);
      return { type: "string", values: ["x"] };
    },
  });
  header.delete(Tag.VERSION).set(Tag.EPOCH, 0);
  assert.deepEqual(header.tags(), [Tag.NAME, Tag.EPOCH]);
  assert.equal(header.string(Tag.NAME) + header.string(Tag.NAME), "xx");
  assert.equal(header.has(Tag.VERSION), false);
  assert.deepEqual(read, [Tag.NAME]);
});

Deno.test("a clone is independent", () => {
  const header = new Header().set(Tag.SOURCE, ["a"]);
  assert.deepEqual(header.clone().append(Tag.SOURCE, "b").strings(Tag.SOURCE), ["a", "b"]);
  assert.deepEqual(header.strings(Tag.SOURCE), ["a"]);
});

Deno.test("an unknown tag fails only what depends on it", () => {
  const header = new Header().set(Tag.NAME, "a").setUnknown(Tag.RELEASE, new Error("unknown"));
  assert.equal(header.string(Tag.NAME), "a");
  assert.throws(() => readTag(header, Tag.NVR), /unknown/);
  assert.throws(() => new Header().copyFrom(header, Tag.RELEASE).has(Tag.RELEASE), /unknown/);
  assert.throws(() => header.append(Tag.RELEASE, "1").has(Tag.RELEASE), /unknown/);
});

Deno.test("translations fall back to the language, then to C", () => {
  const header = new Header().setTranslation(Tag.GROUP, "fr", "f")
    .setTranslation(Tag.SUMMARY, "de", "Hallo").setTranslation(Tag.SUMMARY, "C", "Hello");
  const summary = (...languages) => readTag(header, Tag.SUMMARY, { languages }).values;
  assert.deepEqual(summary("fr", "de_AT.UTF-8"), ["Hallo"]);
  assert.deepEqual(summary("fr"), ["Hello"]);
});

Deno.test("the tag table has rpm's numbers", needs("rpm"), async () => {
  const { stdout } = await runProgram("rpm", ["-v", "--querytags"]);
  const rows = stdout.trim().split("\n").map((line) => line.split(/ +/));
  assert.ok(rows.length > 200);
  for (const [name, number] of rows) {
    // rpm 6 renamed these.
    assert.equal(findTag(name.replace("PAYLOADDIGEST", "PAYLOADSHA256"))?.number, +number, name);
  }
});
