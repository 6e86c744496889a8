import assert from "node:assert/strict";
import { MacroContext } from "../../lib/macro/macro_context.ts";

Deno.test("string and path built-ins need no Lua", () => {
  for (
    const [text, expected] of [
      ["%{len:né} %{upper:né} %{lower:AB} %{reverse:ab}", "3 Né ab ba"],
      ["%{sub hello 2 -2} %{sub hello 0 -9}|%{rep x 3 ,}", "ell |x,x,x"],
      ["%{gsub 1.2.3 %%. _ 1} %{gsub a-b - +}", "1_2.3 a+b"],
      ["%{shrink: a \n b } %{shescape:a'b}", "a b 'a'\\''b'"],
      ["%{basename:/a/b/} %{dirname:a} %{dirname:/a} %{suffix:a.tar.xz}", "b . / xz"],
      ["%{url2path:https://example.org/a} %{url2path:https://example.org}", "/a /"],
      ["a%dnl %{error:no}\nb", "ab"],
    ]
  ) assert.equal(new MacroContext().expand(text), expected, text);
});

Deno.test("other patterns go to Lua", async () => {
  const work = (layer) => layer.expand("%{gsub a12 %%d+ <%%0>}");
  assert.equal(await new MacroContext().withLayer(work), "a<12>");
});

Deno.test("only the usual variables show without exec", () => {
  const env = { HOME: "/h", TOKEN: "t" };
  const text = "%{getenv:HOME}|%{getenv:TOKEN}|%{xdg:cache}";
  assert.equal(new MacroContext({ env }).expand(text), "/h||/h/.cache");
  assert.equal(new MacroContext({ env, exec: true }).expand(text), "/h|t|/h/.cache");
});

Deno.test("%load reads only in the readable folders, wherever links lead", () => {
  const root = Deno.makeTempDirSync();
  try {
    Deno.mkdirSync(`${root}/in`);
    Deno.writeTextFileSync(`${root}/in/macros`, "%aa in\n");
    Deno.writeTextFileSync(`${root}/inner`, "%aa out\n");
    Deno.symlinkSync("../inner", `${root}/in/link`);
    const load = (path, exec) =>
      new MacroContext({ readable: [`${root}/in`], exec }).expand(`%{load:${root}/${path}}%aa`);
    assert.equal(load("in/macros"), "in");
    for (const path of ["inner", "in/link", "in/../inner"]) {
      assert.throws(() => load(path), /--exec/);
    }
    assert.equal(load("in/link", true), "out");
    assert.throws(() => load("in/absent"), /Cannot load/);
  } finally {
    Deno.removeSync(root, { recursive: true });
  }
});
