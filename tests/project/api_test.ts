import assert from "node:assert/strict";
import * as api from "../../lib/mod.ts";
import { VERSION } from "../../lib/base/mod.ts";
import { denoFlags } from "../../scripts/deno_flags.ts";
import { ROOT, run, runProgram, tempDir } from "../support/mod.ts";
import { readProjectFile } from "./tree.ts";

// Programs depend on these: a name may be added, and never removed.
const VALUES = `RpmkitError SpecDocument SpecText Tag UsageError bumpSpec compareEvr compareVersions
  compileQueryFormat editSpec evaluateSpec expandKnown filesOf findPackages formatDependency
  formatEvr hasUnknown listPackages loadMacros openDatabase openSource parseDependencies parseEvr
  payloadEntries readPackage satisfies`.split(/\s+/);
const TYPES = `BumpOptions Database Dependency Diagnostic EvaluatedSpec Evr FileInfo Header
  MacroContext MacroSettings Place RpmPackage SpecChange`.split(/\s+/);

const page = readProjectFile("docs/library.md");
const examples = [...page.matchAll(/^```ts\n([^]*?)^```\n(?:\n```text\n([^]*?)^```)?/gm)]
  .map(([, code, output]) => ({ code, output }));

async function succeed(running: ReturnType<typeof run>) {
  const { code, stdout, stderr } = await running;
  assert.equal(code, 0, stderr);
  return stdout;
}

Deno.test("the library exports the promised names, and no others", () => {
  assert.deepEqual(Object.keys(api).sort(), VALUES);
  const types = [...readProjectFile("lib/mod.ts").matchAll(/\btype (\w+)/g)];
  assert.deepEqual(types.map(([, name]) => name).sort(), TYPES);
});

Deno.test("the library's page describes each name, and uses each value in an example", () => {
  assert.deepEqual([...VALUES, ...TYPES].filter((name) => !page.includes("`" + name)), []);
  const used = examples.flatMap(({ code }) => code.match(/\w+/g));
  assert.deepEqual(VALUES.filter((name) => !used.includes(name)), []);
});

Deno.test("deno.json has the library's version", () => {
  assert.equal(JSON.parse(readProjectFile("deno.json")).version, VERSION);
});

Deno.test("each example of the library's page prints what the page shows", async (t) => {
  using dir = tempDir({
    "hello.spec": readProjectFile("fixtures/hello.spec"),
    "hello-1.0/hello": "echo Hello\n",
  });
  const here = { cwd: dir.path };
  const defines = [`_topdir ${dir.join("top")}`, `_sourcedir ${dir.path}`, `_rpmdir ${dir.path}`]
    .flatMap((definition) => ["--define", definition]);
  const rpm = "hello-1.0-3.noarch.rpm";
  await succeed(runProgram("tar", ["-czf", "hello-1.0.tar.gz", "hello-1.0"], here));
  await succeed(
    run("buildrpm", ["-bb", "--nodeps", "--distro", "none", ...defines, "hello.spec"], here),
  );
  Deno.renameSync(dir.join("noarch", rpm), dir.join(rpm));
  Deno.mkdirSync(dir.join("image"));
  await succeed(run("installrpm", ["-i", "--nodeps", "--root", dir.join("image"), rpm], here));

  const deno = ["run", "-A", `--config=${ROOT}/deno.json`, ...denoFlags()];
  for (const [index, { code, output }] of examples.entries()) {
    await t.step(`example ${index + 1}`, async () => {
      const program = dir.write("example.ts", code);
      assert.equal(await succeed(runProgram(Deno.execPath(), [...deno, program], here)), output);
    });
  }
});
