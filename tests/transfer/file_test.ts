import assert from "node:assert/strict";
import { pathToFileURL } from "node:url";
import { isUrl } from "../../lib/transfer/mod.ts";
import { tempDir } from "../support/mod.ts";
import { failure, readUrl } from "./read_url.ts";

Deno.test("isUrl tells a URL from a path", () => {
  const texts = ["HTTP://127.0.0.1/a", "ftp://127.0.0.1", "file:///a", "http:a.rpm", "./ftp://a"];
  assert.deepEqual(texts.map(isUrl), [true, true, true, false, false]);
});

Deno.test("a file URL reads a local file", async () => {
  using dir = tempDir({ "a b": "text" });
  const base = pathToFileURL(dir.path).href;
  const { text, size, modified } = await readUrl(`${base}/a%20b`);
  assert.deepEqual([text, size, modified], ["text", 4, Deno.statSync(dir.join("a b")).mtime]);
  await assert.rejects(readUrl(`${base}/none`), failure(/No such file/, false));
  await assert.rejects(readUrl(base), failure(/directory/, false));
});
