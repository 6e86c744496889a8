import assert from "node:assert/strict";
import { MacroContext } from "../../lib/macro/macro_context.ts";

function context() {
  const macros = new MacroContext();
  macros.define("one 1");
  macros.define("show(ab:) [%{-a}|%{-b*}|%#|%*]");
  macros.define("pair %{quote:x y}");
  return macros;
}

const EXPANSIONS = [
  ["%one %{one} %?one %{?two} %two %{two:%one}", "1 1 1  %two %{two:1}"],
  ["%% %%one % %{} %? %one*", "% %one % %{} % %one*"],
  ["a%{nil}b%nil", "ab"],
  ["%{!?two:n}%{?one:y}%{!!?one:y}%{?one:}", "nyy1"],
  ["%define xx a\n\n%define xx b\n%xx%{undefine xx}%xx", "ba"],
  ["%global early %one\n%define late %one\n%define one 2\n%early%late", "12"],
  ["%define xx a\\\nb\\\\c  \n%xx", "a\nb\\c"],
  ["%{define xx {a}\nb }%xx", "{a}\nb "],
  ["%show p -ab q r\nnext", "[-a|q|2|p r]\nnext"],
  ["%{show -- -a}%{show:p q}", "[||1|-a][||1|p q]"],
  ["%show %pair %{quote:}", "[||2|x y ]"],
  ["%global kept %pair\n%{show %kept}%kept", "[||1|x y]x y"],
  ["%define pass(-) %{show %**}%{show %*}\n%pass %pair", "[||1|x y][||2|x y]"],
  ["%define ff() %{define in 1}%{global out %1}%in\n%{ff 2}%{?in}%out", "12"],
  ["%define inner() %{?1}\n%define outer() <%inner>\n%outer a", "<>"],
];

Deno.test("text expands as in rpm", () => {
  for (const [text, expected] of EXPANSIONS) assert.equal(context().expand(text), expected, text);
});

Deno.test("bad syntax is refused by name", () => {
  for (
    const [text, message] of [
      ["%{one", /Unterminated \{/],
      ["%define 9x a", /illegal name/],
      ["%define xx", /empty body/],
      ["%define xx %{a", /unterminated body/],
      ["%define len a", /built-in/],
      ["%show -z", /Unknown option z/],
      ["%show -b", /needs a value/],
    ]
  ) assert.throws(() => context().expand(text), message);
});

Deno.test("an error has the place of the use, and of the definition", () => {
  const macros = context();
  macros.loadMacroFile("\n%bad %{error:no}\n%outer %bad\n", "macros.x");
  macros.place = { file: "a.spec", line: 7 };
  assert.throws(() => macros.expand("%outer"), {
    message: "no (in %bad, defined at macros.x:2)",
    place: macros.place,
  });
});

Deno.test("a macro file has comments, continued lines and bad definitions", () => {
  const macros = context();
  const text = "# note %{\\\n%aa a\\\nb\n %bb %{expand:\nc}\r\n%empty\n%cc last";
  assert.equal(macros.loadMacroFile(text, "file"), 1);
  assert.equal(macros.expand("%aa|%bb|%cc"), "a\nb|\nc|last");
  assert.deepEqual(macros.lookup("cc").origin, { file: "file", line: 7 });
  assert.equal(macros.diagnostics[0].place.line, 6);
});

Deno.test("a layer and its parent do not see each other's later changes", () => {
  const parent = context();
  const layer = parent.layer();
  layer.expand("%undefine one\n%define child 1");
  parent.define("late 1");
  assert.equal(parent.expand("%one%child%late"), "1%child1");
  assert.equal(layer.expand("%one%child%late"), "%one1%late");
});

Deno.test("work that turns out to need Lua is run again on a fresh layer", async () => {
  const macros = context();
  macros.define("sum %{lua:print(1 + 2)}");
  const work = (layer) => layer.expand("%global one %{one}1\n%one %sum");
  assert.equal(await macros.withLayer(work), "11 3");
});
