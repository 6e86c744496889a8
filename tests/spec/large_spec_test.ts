import assert from "node:assert/strict";
import { Tag } from "../../lib/header/mod.ts";
import { loadMacros } from "../../lib/macro/mod.ts";
import { evaluateSpec, SpecText } from "../../lib/spec/mod.ts";

const HEAD = "Name: a\nVersion: 1\nRelease: 1\nSummary: s\nLicense: MIT\n";
const macros = await loadMacros({ distro: "none" });
const evaluate = (text) => evaluateSpec(SpecText.fromString(HEAD + text, "a.spec"), macros);
const repeat = (make) => Array.from({ length: 2000 }, (_, i) => make(i)).join("");

Deno.test("each of many subpackages has its own sections, and one header", async () => {
  const { packages } = await evaluate(
    repeat((i) => `%package p${i}\nSummary: s\n`) + repeat((i) => `%description p${i}\nd${i}\n`),
  );
  assert.equal(packages[1501].header.string(Tag.DESCRIPTION), "d1500");
  assert.equal(packages[1501].header, packages[1501].header);
  await assert.rejects(evaluate(repeat((i) => `%package p${i % 1999}\n`)), /a-p0 already exists/);
});

Deno.test("a number used twice is found among many patches", async () => {
  const patches = repeat((i) => `Patch${i}: ${i}.patch\n`);
  assert.equal((await evaluate(patches + "Source7: a.tar\n")).sources.length, 2001);
  await assert.rejects(evaluate(patches + "Patch7: b.patch\n"), /already used on line 13/);
});
