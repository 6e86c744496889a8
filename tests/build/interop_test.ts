import assert from "node:assert/strict";
import { checkWithRealTools, REAL_TOOLS } from "../support/interop.ts";
import { commandLine, CONFORMANCE, fixture, needs, runProgram, tempDir } from "../support/mod.ts";

/** Builds a spec with no network, and has the real tools judge the packages. */
async function buildAndCheck(dir: ReturnType<typeof tempDir>, spec: string, count: number) {
  const { code, stdout, stderr } = await runProgram("unshare", [
    ...["-n", ...commandLine("buildrpm"), "-ba", "--nodeps"],
    ...["--define", `_topdir ${dir.path}`, "--define", `_tmppath ${dir.path}`, spec],
  ]);
  assert.equal(code, 0, stdout + stderr);
  const found = await runProgram("find", [dir.join("RPMS"), dir.join("SRPMS"), "-name", "*.rpm"]);
  const packages = found.stdout.trim().split("\n");
  const source = packages.pop();
  assert.equal(packages.length, count);
  await checkWithRealTools({ packages, source });
}

Deno.test(
  "the real tools take the sink packages",
  needs(...REAL_TOOLS, "conformance"),
  async () => {
    using dir = tempDir();
    await buildAndCheck(dir, `${CONFORMANCE}/build/sink.spec`, 3);
  },
);

Deno.test(
  "the real tools take a C program's packages",
  needs(...REAL_TOOLS, "gcc", "make", "msgfmt", "patch"),
  async () => {
    using dir = tempDir({
      "SOURCES/greet-world.patch": Deno.readFileSync(fixture("greet/greet-world.patch")),
    });
    const archive = dir.join("SOURCES/greet-1.0.tar.gz");
    await runProgram("tar", ["-czf", archive, "-C", fixture("greet"), "greet-1.0"]);
    await buildAndCheck(dir, fixture("greet/greet.spec"), 2);
  },
);
