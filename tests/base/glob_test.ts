import assert from "node:assert/strict";
import { matchesGlob } from "../../lib/base/mod.ts";

Deno.test("globs match as in fnmatch", () => {
  for (
    const [glob, yes, no] of [
      ["a*", "a/b", "ba"],
      ["a?", "aé", "a"],
      ["[a-c]", "b", "-"],
      ["[!a-c]", "d", "a"],
      ["[]a]", "]", "b"],
      ["[a-]", "-", "b"],
      ["[[:digit:]x]", "7", ":"],
      ["[z-ab]", "b", "z"],
      ["a[", "a[", "a"],
      ["[]", "[]", ""],
      ["\\*.+", "*.+", "a.+"],
    ]
  ) assert.deepEqual([matchesGlob(yes, glob), matchesGlob(no, glob)], [true, false], glob);
  for (const glob of ["a*", "a?b", "a[!x]b"]) assert(!matchesGlob("a/b", glob, { pathname: true }));
  assert(!matchesGlob(".a", "*", { period: true }));
  assert(matchesGlob(".a", ".*", { period: true }));
});
