import assert from "node:assert/strict";
import { applyOverrides, parseOverride } from "../../lib/python/overrides.ts";
import { formatPythonRequirement, parsePythonRequirement } from "../../lib/requirement/mod.ts";

Deno.test("overrides change the bounds of the project that they name", () => {
  for (
    const [text, overrides, expected] of [
      ["A_b>1,<=3,!=2", "a.b:drop_upper", "A_b!=2,>1"],
      ["a>1,<=3,!=2", "a:drop_lower", "a!=2,<=3"],
      ["a==2+cpu", "a:drop_upper", "a>=2"],
      ["a==2", "a:drop_lower", "a<=2"],
      ["a==2.9.*", "a:drop_upper", "a>=2.9"],
      ["a==2.9.*", "a:drop_lower", "a<2.10"],
      ["a~=2.1", "a:drop_lower", "a"],
      ["a~=2.1", "a:set_upper:5:br_only", "a<5,>=2.1"],
      ["a[x]==2", "a:set_lower:1 a:set_upper:4", "a[x]<4,>=1"],
      ["a>1,!=2", "a:drop_constraints", "a"],
      ["a>1", "b:ignore", "a>1"],
      ["a>1", "a:ignore", undefined],
    ]
  ) {
    const result = applyOverrides(
      parsePythonRequirement(text),
      overrides.split(" ").map(parseOverride),
    );
    assert.equal(result && formatPythonRequirement(result), expected);
  }
});

Deno.test("a malformed override is a usage error", () => {
  for (const text of ["a", ":ignore", "a:drop", "a:ignore:1", "a:set_upper", "a:set_lower:1.*"]) {
    assert.throws(() => parseOverride(text), { name: "UsageError" }, text);
  }
});
