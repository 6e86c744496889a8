import assert from "node:assert/strict";
import { MacroContext } from "../../lib/macro/macro_context.ts";

Deno.test("expressions have rpm's values", () => {
  for (
    const [text, expected] of [
      ["2 + 3 * (4 - 1)", "11"],
      ["-9 / 2", "-4"],
      ["2147483647 + 1", "-2147483648"],
      ["1 || 0 && 0", "0"],
      ['"" || "b"', "b"],
      ['"10" < "9"', "1"],
      ['v"1.10" > v"1.9"', "1"],
      ["0 ? 1 : 0 ? 2 : 3", "3"],
      ["0 && 1 / 0", "0"],
      ["1 || %{error:no}", "1"],
      ["%{?absent} + 1", "1"],
      ['"%{upper:"}" + "a"', '"a'],
    ]
  ) assert.equal(new MacroContext().expand(`%[${text}]`), expected, text);
});

Deno.test("bad expressions are refused", () => {
  for (
    const text of ["", "1 +", "(1", "1 2", "word", '1 + "a"', '0 && "a"', "1 / 0", 'v""', "%x"]
  ) {
    assert.throws(() => new MacroContext().evaluateCondition(text), /in the expression/, text);
  }
});
