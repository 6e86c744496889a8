import assert from "node:assert/strict";
import { encodeFile, encodeText, MAX_TEXT_BYTES } from "../../lib/base/mod.ts";
import { SpecText } from "../../lib/spec/text/mod.ts";
import { seededRandom } from "../support/mod.ts";

const spec = (text: string) => SpecText.fromString(text, "a.spec");

Deno.test("loading and saving any text changes no byte", () => {
  const { int, pick } = seededRandom(1);
  const parts = ["\n", "\r\n", "\r", "Name: a", " ", "%", "é", "\u{1f600}", "\ufeff"]
    .map((part) => [...encodeText(part)]);
  for (let round = 0; round < 3000; round++) {
    const body = Array.from({ length: int(30) }, () => int(4) ? pick(parts) : [1 + int(0xfd)]);
    const bytes = Uint8Array.from(body.flat());
    assert.deepEqual(SpecText.fromBytes(bytes, "a.spec").toBytes(), bytes);
  }
});

Deno.test("a splice changes its range and no other byte, whatever the line ends", () => {
  const { int, pick } = seededRandom(2);
  for (let round = 0; round < 2000; round++) {
    const units = Array.from({ length: int(20) }, () => pick(["\n", "\r\n", "a", "\udce9"]));
    const start = int(units.length + 1);
    const end = start + int(units.length - start + 1);
    const edited = spec(units.join("")).splice({ start, end, text: "NEW" });
    assert.equal(edited.saved, units.toSpliced(start, end - start, "NEW").join(""));
  }
});

Deno.test("every encoding and line end reads as the clean text, and survives an edit", () => {
  for (const encoding of ["utf-8", "utf-8-bom", "utf-16le", "utf-16be"] as const) {
    for (const end of ["\n", "\r\n", "\r"]) {
      const text = SpecText.fromBytes(encodeFile(`é${end}b${end}`, encoding), "a.spec");
      assert.equal(text.text, "é\nb\n");
      assert.deepEqual(
        text.insertLines(2, ["x"]).toBytes(),
        encodeFile(`é${end}x${end}b${end}`, encoding),
      );
    }
  }
});

Deno.test("new lines end as the line at their place does", () => {
  assert.equal(spec("a\nb\r\nc\n").insertLines(2, ["x"]).saved, "a\nx\r\nb\r\nc\n");
  assert.equal(spec("a\nb\r\nc\n").insertLines(3, ["x"]).saved, "a\nb\r\nx\nc\n");
});

Deno.test("a file with no final newline stays so", () => {
  assert.equal(spec("a\r\nb").insertLines(3, ["c"]).saved, "a\r\nb\r\nc");
  assert.equal(spec("a\nb").insertLines(2, ["c"]).saved, "a\nc\nb");
  assert.equal(spec("a\nb").replaceLines(2, 2, ["c"]).saved, "a\nc");
  assert.equal(spec("a\nb").replaceLines(2, 2, []).saved, "a");
});

Deno.test("lines and offsets correspond", () => {
  const text = spec("ab\r\n\r\nc\r\n");
  assert.deepEqual(text.lines, ["ab", "", "c"]);
  assert.deepEqual([1, 2, 3, 4].map((line) => text.offsetOf(line)), [0, 3, 4, 6]);
  assert.deepEqual([0, 2, 3, 4].map((offset) => text.lineAt(offset)), [1, 1, 2, 3]);
});

Deno.test("overlapping splices, oversized files and unmarked UTF-16 are refused", () => {
  const overlapping = [{ start: 0, end: 2, text: "" }, { start: 1, end: 3, text: "" }];
  assert.throws(() => spec("abc").splice(...overlapping), /overlap/);
  assert.throws(() => SpecText.fromBytes(new Uint8Array(MAX_TEXT_BYTES + 1), "a"), /32 MiB/);
  assert.throws(() => SpecText.fromBytes(Uint8Array.of(78, 0, 97, 0), "a"), /UTF-16/);
});
