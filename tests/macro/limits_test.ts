import assert from "node:assert/strict";
import { MAX_EXPANSION_STEPS } from "../../lib/macro/limits.ts";
import { MacroContext } from "../../lib/macro/macro_context.ts";

function doubling(leaf) {
  const macros = new MacroContext();
  macros.define(`m0 ${leaf}`);
  for (let i = 1; i <= 50; i++) macros.define(`m${i} %m${i - 1}%m${i - 1}`);
  return macros;
}

Deno.test("runaway recursion is refused, and the context stays usable", () => {
  const macros = new MacroContext();
  macros.define("loop() %{loop %1}");
  assert.throws(() => macros.expand("%loop a"), /levels of recursion.*in %loop/);
  assert.equal(macros.expand("%1 %[1 + 1]"), "%1 2");
});

Deno.test("exponential expansion is refused, with or without output", () => {
  assert.throws(() => doubling("x".repeat(1000)).expand("%m50"), /32 MiB/);
  assert.throws(() => doubling("%{?absent}").expand("%m50"), /steps/);
  assert.throws(() => new MacroContext().expand("%{rep abc 999999999}"), /32 MiB/);
});

Deno.test("an unknown condition does not hide a limit", () => {
  const macros = new MacroContext();
  macros.markUnknown("maybe", macros.unknown("it runs a program"));
  macros.define("loop %{?maybe:%loop}");
  assert.throws(() => macros.expand("%loop"), /levels of recursion/);
});

Deno.test("a deeply nested expression is refused", () => {
  assert.throws(() => new MacroContext().evaluateCondition("(".repeat(1e5)), /levels deep/);
});

Deno.test("nested braces that stay as text count against the steps", () => {
  for (const open of ["%{:", "%{absent:"]) {
    const macros = new MacroContext();
    macros.defineNative("tire", () => (macros.expander.spend(MAX_EXPANSION_STEPS - 10_000), ""));
    const text = open.repeat(2000) + "}".repeat(2000);
    assert.equal(macros.expand(text), text);
    assert.throws(() => macros.expand(`%tire${text}`), /steps/);
  }
});
