import assert from "node:assert/strict";
import { RpmkitError } from "../../lib/base/mod.ts";
import { compileQueryFormat, headerToXml, tagNames } from "../../lib/header/mod.ts";
import { ByteReader, readPackage } from "../../lib/package/mod.ts";
import { seededRandom } from "../support/mod.ts";
import { packageOf, sampleHeader } from "./sample_package.ts";

Deno.test("a mutated package gives results or a clean error", async () => {
  const random = seededRandom(4);
  const everyTag = compileQueryFormat(tagNames().map((name) => `[%{${name}}]`).join(""));
  const originals = [packageOf(), packageOf(sampleHeader(), { v3: true })];
  const outcomes = { read: 0, refused: 0 };
  for (let round = 0; round < 4000; round++) {
    const bytes = random.pick(originals).slice();
    for (let changes = 1 + random.int(3); changes > 0; changes--) {
      const at = random.int(bytes.length - 4);
      const word = random.pick([0, 1, 4, 6, 7, 8, 63, 1117, 65535, 2 ** 27, 2 ** 31, -1, -16]);
      if (random.int(2)) bytes[at] = random.int(256);
      else new DataView(bytes.buffer).setUint32(at & ~3, word);
    }
    try {
      const { header } = await readPackage(ByteReader.fromBytes(bytes, "x"), "x", {
        digest: false,
      });
      everyTag(header);
      headerToXml(header);
      outcomes.read++;
    } catch (error) {
      assert.ok(error instanceof RpmkitError, `round ${round}: ${error.stack}`);
      outcomes.refused++;
    }
  }
  assert.ok(outcomes.read > 400 && outcomes.refused > 400, JSON.stringify(outcomes));
});
