import assert from "node:assert/strict";
import {
  cleanText,
  decodeBytes,
  decodeFile,
  encodeFile,
  encodeText,
  toUnicode,
} from "../../lib/base/mod.ts";
import { seededRandom } from "../support/mod.ts";

Deno.test("any bytes survive decoding and encoding", () => {
  const random = seededRandom(1);
  const edges = [
    0x41,
    0x80,
    0x90,
    0x9f,
    0xa0,
    0xbb,
    0xbf,
    0xc2,
    0xe0,
    0xed,
    0xef,
    0xf0,
    0xf4,
    0xff,
  ];
  for (let round = 0; round < 5000; round++) {
    const bytes = Uint8Array.from({ length: random.int(12) }, () => random.pick(edges));
    assert.deepEqual(encodeText(decodeBytes(bytes)), bytes);
  }
});

Deno.test("raw bytes read as Latin-1 where Unicode is required", () => {
  assert.equal(toUnicode(decodeBytes(Uint8Array.of(0xe9, ...encodeText("é💀")))), "éé💀");
});

Deno.test("a file's encoding is found and restored", () => {
  for (const encoding of ["utf-8", "utf-8-bom", "utf-16le", "utf-16be"] as const) {
    const bytes = encodeFile("Name: é\r\n", encoding);
    assert.deepEqual(decodeFile(bytes, "f"), { text: "Name: é\r\n", encoding });
    assert.equal(cleanText(bytes, "f"), "Name: é\n");
  }
  assert.throws(() => decodeFile(encodeFile("Name", "utf-16le").subarray(2), "f"), /UTF-16/);
  assert.throws(() => decodeFile(Uint8Array.of(0xff, 0xfe, 0, 0), "f"), /UTF-32/);
});
