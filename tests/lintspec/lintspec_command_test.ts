import assert from "node:assert/strict";
import { run } from "../support/mod.ts";

const stdin = "Name: a\nVersion: 1\nRelease: 1\nSummary: FIXME\nLicense: GPLv2+\n%description\nd\n";
const lint = (...args) => run("lintspec", args, { stdin });

Deno.test("lintspec shows the line, and exits 1 on errors alone", async () => {
  const error = await lint("--only", "unfilled-mark");
  assert.equal(error.code, 1);
  assert.match(error.stdout, /:4:10: error: .* \[unfilled-mark\]\n {4}Summary: FIXME\n {13}\^\n$/);
  assert.equal((await lint("--only", "invalid-spdx-expression")).code, 0);
  assert.equal((await lint("--only", "invalid-spdx-expression", "--strict")).code, 1);
  assert.equal((await run("lintspec", ["--disable", "nothing"])).code, 2);
});

Deno.test("lintspec writes SARIF", async () => {
  const { results } = JSON.parse((await lint("--sarif", "--only", "unfilled-mark")).stdout).runs[0];
  assert.deepEqual(results[0].locations[0].physicalLocation.region, {
    startLine: 4,
    startColumn: 10,
  });
});

Deno.test("lintspec --fix is a filter", async () => {
  const { stdout, stderr } = await run("lintspec", ["--fix"], {
    stdin: `${stdin}%changelog\n* Tue Jan 06 2025 P - 1-1\n- a\n`,
  });
  assert.equal(stdout, `${stdin}%changelog\n* Mon Jan 06 2025 P - 1-1\n- a\n`);
  assert.match(stderr, /unfilled-mark/);
});

Deno.test("a filled-in template of newspec is clean", async () => {
  const env = { RPM_PACKAGER: "Packager <packager@example.org>" };
  const { stdout } = await run("newspec", ["-t", "cmake", "-o", "-", "foo"], { env });
  assert.equal((await run("lintspec", [], { stdin: stdout })).code, 1);
  const filled = stdout.replace(/^# FIXME.*\n/gm, "").replace(/^License:.*/m, "License: MIT")
    .replace(/^(URL|Source0):.*/gm, "$1: https://example.org/foo.tar.gz").replaceAll("FIXME", "1");
  const result = await run("lintspec", ["--strict"], { stdin: filled });
  assert.deepEqual([result.stdout, result.code], ["", 0]);
});
