import assert from "node:assert/strict";
import { MacroContext } from "../../lib/macro/macro_context.ts";
import { hasUnknown, maskUnknown } from "../../lib/macro/unknown.ts";

function context() {
  const macros = new MacroContext();
  macros.place = { file: "a.spec", line: 3 };
  macros.expand("%global rev %(git describe)\n%define one 1\n%define args() %1|%{?3}|%#");
  macros.markUnknown("maybe", macros.expand("%rev"));
  macros.place = { file: "a.spec", line: 9 };
  return macros;
}

Deno.test("what depends on an unknown value is unknown, and nothing else", () => {
  for (
    const [text, expected] of [
      ["a%{rev}b %{?rev:y}", "a?b y"],
      ["%{len:%rev} %{sub %rev 1 2} %(echo %rev) %[%rev + 1] %{expr:%rev}", "? ? ? ? ?"],
      ["%[0 && %rev] %[%rev && 0] %[(%rev || 1) ? 5 : 6] %[%rev ? 1 : 2]", "0 0 5 ?"],
      ["%{?maybe:a} %{!?maybe:a} %{expand:%%{?x%{rev}}}", "? ? ?"],
      ["%{?maybe:%global one 2}%one %{?one:y}", "? y"],
      ["%{?maybe:%global two 2}%{?two:y}", "?"],
      ["%{?maybe:%undefine one}%{?one:y}", "?"],
      ["%{?maybe:%{error:no}}", "?"],
      ["%args a %rev", "a|?|?"],
    ]
  ) assert.equal(maskUnknown(context().expand(text), "?"), expected, text);
});

Deno.test("a condition on an unknown value names the command and its line", () => {
  const macros = context();
  const error = macros.explainUnknown(
    macros.evaluateCondition(macros.expand("0%rev > 1")),
    "Release",
  );
  assert.equal(
    error.message,
    'Cannot compute Release: it runs "git describe". Pass --exec to allow it',
  );
  assert.equal(error.place.line, 3);
});

Deno.test("a character that begins with the marker's surrogate is not unknown", () => {
  assert.equal(hasUnknown("\u{10000}"), false);
});
