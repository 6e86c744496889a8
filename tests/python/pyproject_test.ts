import assert from "node:assert/strict";
import { encodeText } from "../../lib/base/mod.ts";
import { parsePyproject } from "../../lib/python/mod.ts";

const parse = (text) => parsePyproject(encodeText(text), "pyproject.toml");

Deno.test("an empty list may end an inline table", async () => {
  const { project } = await parse("[project]\noptional-dependencies = {e = []}\n");
  assert.equal(JSON.stringify(project), '{"optional-dependencies":{"e":[]}}');
});

Deno.test("invalid TOML is reported with its line", async () => {
  await assert.rejects(parse("a = 1\nb = = 2\n"), { place: { file: "pyproject.toml", line: 2 } });
});
