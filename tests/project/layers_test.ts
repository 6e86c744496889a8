import assert from "node:assert/strict";
import { dirname, join } from "@std/path";
import { VERSION } from "../../lib/base/mod.ts";
import { filesUnder, readProjectFile } from "./tree.ts";

const LAYERS = [
  "base",
  "transfer",
  "requirement",
  "header",
  "macro",
  "spec",
  "package",
  "database",
  "python",
  "build",
  "install",
  "publish",
  "mod.ts",
];

const code = (file: string) => readProjectFile(file).replace(/^\s*(\/\/|\/?\*).*$/gm, "");

function importsOf(file: string): string[] {
  const found = code(file).matchAll(/(?:from |import\(|import )"(\.[^"]+)"/g);
  return [...found].map((match) => join(dirname(file), match[1]));
}

Deno.test("imports go only to earlier folders of lib, through their mod.ts", () => {
  const faults = [];
  for (const file of [...filesUnder("cli", ".ts"), ...filesUnder("lib", ".ts")]) {
    const [top, own] = file.split("/");
    if (top === "lib") assert.ok(LAYERS.includes(own), `${file} is in no layer`);
    for (const target of importsOf(file)) {
      const [targetTop, layer, ...rest] = target.split("/");
      if (targetTop === "node_modules") continue;
      if (targetTop === top && (top === "cli" || layer === own)) continue;
      const earlier = top === "cli" || LAYERS.indexOf(layer) < LAYERS.indexOf(own);
      if (targetTop !== "lib" || !earlier || rest.join("/") !== "mod.ts") {
        faults.push(`${file} imports ${target}`);
      }
    }
  }
  assert.deepEqual(faults, []);
});

Deno.test("the library neither prints nor exits", () => {
  const pattern = /\bconsole\.|\bDeno\.(exit|stdout|stderr)\b/;
  assert.deepEqual(filesUnder("lib", ".ts").filter((file) => pattern.test(code(file))), []);
});

Deno.test("the manifest has the library's version", () => {
  assert.equal(JSON.parse(readProjectFile("package.json")).version, VERSION);
});
