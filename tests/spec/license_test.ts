import assert from "node:assert/strict";
import { licenseToSpdx, loadSpdx } from "../../lib/spec/license/mod.ts";

Deno.test("SPDX expressions are checked", async () => {
  const check = await loadSpdx();
  assert.ok(check("MIT AND (Apache-2.0 WITH LLVM-exception OR LicenseRef-Own)").valid);
  for (const bad of ["", "MIT AND", "(MIT", "mit", "MIT or ISC"]) assert.ok(!check(bad).valid, bad);
  assert.deepEqual(check("MIT OR BSD").unknown, ["BSD"]);
  assert.deepEqual(check("GPL-2.0").deprecated, ["GPL-2.0"]);
});

Deno.test("only a name that means one licence is converted", async () => {
  assert.equal(await licenseToSpdx("mit or isc"), "MIT OR ISC");
  assert.equal(await licenseToSpdx("Apache License, Version 2.0"), "Apache-2.0");
  assert.equal(await licenseToSpdx("License :: OSI Approved :: MIT License"), "MIT");
  for (const name of ["BSD", "GPL", "GPLv2", "GPL-2.0", "Apache Software License", ""]) {
    assert.equal(await licenseToSpdx(name), undefined, name);
  }
});

Deno.test("the grammar of SPDX expressions", async () => {
  const check = await loadSpdx();
  for (const good of ["MIT", "(MIT OR Zlib) AND (Apache-2.0 WITH LLVM-exception)", "MPL-1.1+"]) {
    assert.equal(check(good).valid, true, good);
  }
  for (
    const bad of ["", "MIT Zlib", "(MIT", "MIT OR", "MIT WITH Zlib", "LLVM-exception", "MIT +"]
  ) {
    assert.equal(check(bad).valid, false, bad);
  }
});
