import assert from "node:assert/strict";
import { existsSync } from "@std/fs";
import { MacroContext } from "../../lib/macro/macro_context.ts";
import { hasUnknown } from "../../lib/macro/unknown.ts";
import { loadLua } from "../../lib/macro/lua/runtime.ts";
import { tempDir } from "../support/mod.ts";

const runtime = await loadLua();
const plain = new MacroContext();
plain.define("_bindir /usr/bin");
const trusted = new MacroContext({ exec: true, env: Deno.env.toObject() });

function start({ exec = false, readable = [], ...options } = {}) {
  const context = (exec ? trusted : plain).layer();
  context.policy = { ...context.policy, readable };
  const session = runtime.createSession(context, options);
  return { context, run: (code) => session.run(code), [Symbol.dispose]: () => session.close() };
}

Deno.test("Lua has rpm's API", async () => {
  for (
    const [code, expected] of [
      ['print("a", nil) print(7 // 2) return 1, 2', "a\tnil31\t2"],
      ['macros.x = "%{_bindir}" print(macros.x, macros.nope)', "/usr/bin\tnil"],
      ['rpm.define("f(a:) <%{-a*}|%1>") print(macros.f({"-a", "x y", "%z"}))', "<x y|%z>"],
      ['rpm.define("f() x") print(rpm.isdefined("f"))', "true\ttrue"],
      ['print(macros.basename({"a/b"}))', "b"],
      [`print(rpm.expand("%{lua:print('in')}") .. "-out")`, "in-out"],
      ['print(pcall(rpm.expand, "%{error:no}"))', "false\terror expanding macro"],
      ['print(rpm.ver("1:2-3").r, rpm.ver("1.9") < rpm.ver("1.10"))', "3\ttrue"],
      ['print(rpm.b64encode("abcdefgh", 5))', "YWJj\nZGVm\nZ2g=\n"],
      ['print(rpm.splitargs(rpm.unsplitargs({"a b", "c"}))[1])', "a b"],
      ['print(os.date("!%F %a %V %j", 86400))', "1970-01-02 Fri 01 002"],
      ['print(#"é", "\\xff")', "2\t\udcff"],
      ["print((load(string.dump(function() end))))", "nil"],
    ]
  ) {
    assert.equal(await plain.withLayer((layer) => layer.expand(`%{lua:${code}}`)), expected, code);
  }
});

Deno.test("nothing passes from one Lua session to the next", () => {
  for (let i = 0; i < 3; i++) {
    using lua = start();
    assert.equal(lua.run("print(x, string.x) x = 1 string.x = 1"), "nil\tnil");
  }
});

Deno.test("endless Lua is stopped", () => {
  for (
    const code of [
      "while true do pcall(function() while true do end end) end",
      "coroutine.resume(coroutine.create(function() while true do end end))",
      'pcall(string.find, ("a"):rep(200), (".-"):rep(20) .. "b")',
    ]
  ) {
    using lua = start({ maxMilliseconds: 50 });
    assert.throws(() => lua.run(code), /Lua ran for over/, code);
  }
  using lua = start();
  assert.throws(() => lua.run('pcall(string.rep, "x", 1 << 29)'), /256 MiB/);
});

Deno.test("Lua reads only the allowed folders, and writes nothing", () => {
  using dir = tempDir({ "in/a.txt": "one\ntwo\n", "in/m.lua": "return 5", out: "hidden" });
  Deno.symlinkSync("../out", dir.join("in/link"));
  using lua = start({ readable: [dir.join("in")] });
  lua.run(`posix.chdir("${dir.path}") package.path = "in/?.lua"`);
  assert.equal(lua.run('for l in io.lines("in/a.txt") do print(l) end'), "onetwo");
  assert.equal(lua.run('print((require "m"), rpm.glob("in/*.t?t")[1])'), "5\tin/a.txt");
  assert.equal(lua.run('print(dofile("in/m.lua"))'), "5");
  dir.write("in/m.lua", "return 6");
  assert.equal(lua.run('print(dofile("in/m.lua"))'), "6");
  assert.equal(lua.run('print(io.open("no"))'), "nil\tno: No such file or directory\t2");
  for (const code of ['io.open("in/link")', 'io.open("new", "w")', 'os.execute("touch new")']) {
    assert.ok(hasUnknown(lua.run(`pcall(function() ${code} end)`)), code);
  }
  assert.ok(!existsSync(dir.join("new")));
});

Deno.test("what follows from an unknown value is unknown", () => {
  using lua = start();
  lua.run(`local v = rpm.expand("%(git describe)") g = #v rpm.define("a" .. "bc 1")
    if v == "1" then macros.other = 1 h = 1 end`);
  for (const code of ["print(g)", "print(h)", "print(macros.abc)", 'rpm.isdefined("other")']) {
    assert.ok(hasUnknown(lua.run(code)), code);
  }
  assert.equal(lua.run("g = 2 print(g)"), "2");
});

Deno.test("with exec, Lua writes files and runs programs", () => {
  using dir = tempDir();
  using lua = start({ exec: true });
  lua.run(`posix.chdir("${dir.path}") io.open("f", "w"):write("data") posix.chmod("f", "600")`);
  assert.equal(lua.run('print(io.popen("cat f"):read("a"))'), "data");
  assert.equal(lua.run('print(posix.stat("f", "mode"))'), "rw-------");
  assert.equal(lua.run('print(rpm.execute("sh", "-c", "exit 3"))'), "nil\texit code\t3");
});

Deno.test("a machine is sound after sessions that grew its heap", async () => {
  const context = new MacroContext();
  for (const size of [1e6, 2e5, 3e6, 5e5, 6e6, 1e6, 10, 2e6]) {
    const code = `local t = {} for i = 1, 3 do t[i] = ("x"):rep(${size}) .. i end
      for i = 4, 20003 do t[i] = i % 10 .. "" end print(#table.concat(t))`;
    assert.equal(await context.withLayer((layer) => layer.runLua(code)), `${3 * size + 20003}`);
  }
});

Deno.test("the macros that an unknown chunk may set are found across a megabyte of space", async () => {
  const gap = " ".repeat(1 << 20);
  const code = `if rpm.expand("%(date)") == "" then f = rpm.define${gap} rpm.define ( "x 1") end`;
  const result = await plain.withLayer((layer) => (layer.runLua(code), layer.expand("%x")));
  assert.ok(hasUnknown(result));
});
