import assert from "node:assert/strict";
import { parse } from "@std/yaml";
import { parseRecord, saveFiles } from "../../lib/python/mod.ts";
import { CONFORMANCE, needs, tempDir } from "../support/mod.ts";

const read = (name: string) => Deno.readTextFileSync(`${CONFORMANCE}/python/${name}`);

Deno.test("savefiles gives pyproject-rpm-macros' lists", needs("conformance"), async (t) => {
  // deno-lint-ignore no-explicit-any
  const { dumped, records, metadata } = parse(read("pyproject_save_files_test_data.yaml")) as any;
  assert(dumped.length > 0);
  for (const [name, glob, files, modules] of dumped) {
    await t.step(name, async () => {
      using dir = tempDir({
        RECORD: records[name].content,
        [`root${metadata[name].path}`]: metadata[name].content,
      });
      const options = { buildroot: dir.join("root"), record: dir.join("RECORD"), auto: true };
      assert.deepEqual(await saveFiles({ ...options, globs: [glob] }), { files, modules });
    });
  }
});

Deno.test("a real RECORD is read", needs("conformance"), async () => {
  const paths = await parseRecord(read("test_RECORD"), "RECORD");
  assert.deepEqual([paths.length, paths[1], paths.at(-1)], [12, "../../../bin/tldr", "tldr.pyi"]);
});
