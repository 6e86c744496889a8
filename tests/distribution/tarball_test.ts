import assert from "node:assert/strict";
import { existsSync } from "@std/fs";
import { join } from "@std/path";
import { VERSION } from "../../lib/base/mod.ts";
import { needs, ROOT, run, runProgram, tempDir } from "../support/mod.ts";
import { checkInstalled, copyCheckout, must, npm } from "./checkout.ts";

Deno.test("the tarball of npm pack", needs("npm"), async (t) => {
  using dir = tempDir();
  const source = dir.join("source");
  await copyCheckout(source);
  await npm(["pack", "--pack-destination", dir.path], source);
  Deno.removeSync(source, { recursive: true });
  const tarball = dir.join(`rpmkit-${VERSION}.tgz`);
  const home = "a prefix/lib/node_modules/rpmkit";
  const rpmkit = dir.join("a prefix/bin/rpmkit");

  Deno.mkdirSync(dir.join("tools"));
  Deno.symlinkSync(Deno.execPath(), dir.join("tools/deno"));

  await t.step("installs, and runs with no other program", async () => {
    await npm(["install", "-g", "--prefix", dir.join("a prefix"), tarball], dir.path);
    await checkInstalled(rpmkit, dir.path);
  });

  await t.step("has the licence of each library, and of theirs", () => {
    const notices = dir.read(`${home}/dist/NOTICES`);
    assert.match(notices, /^openpgp [\d.]+ \(LGPL[^]*GNU LESSER GENERAL PUBLIC LICENSE/m);
    assert.match(notices, /^ieee754 [\d.]+ \(BSD-3-Clause\)/m);
    assert.match(notices, /^spdx-exceptions [^=]*Linux Foundation/m);
  });

  await t.step("takes Deno from PATH where npm brought none, or says it is missing", async () => {
    Deno.removeSync(dir.join(home, "node_modules"), { recursive: true });
    await checkInstalled(rpmkit, dir.path, dir.join("tools"));
    const { code, stderr } = await runProgram(rpmkit, [], { env: { PATH: dir.join("none") } });
    assert.equal(code, 127);
    assert.match(stderr, /^rpmkit: Cannot find Deno/);
  });

  await t.step("becomes a working package through buildrpm and the project's spec", async () => {
    const built = await run("buildrpm", [
      ...["-bb", "-D", `_topdir ${dir.join("top")}`, "-D", `_sourcedir ${dir.path}`],
      ...["--distro", "none", join(ROOT, "scripts/rpmkit.spec")],
    ]);
    assert.equal(built.code, 0, built.stdout + built.stderr);
    const root = dir.join("root");
    Deno.mkdirSync(root);
    const rpm = dir.join(`top/RPMS/noarch/rpmkit-${VERSION}-1.noarch.rpm`);
    const unpacked = await run("unpackrpm", [rpm], { cwd: root });
    assert.equal(unpacked.code, 0, unpacked.stderr);
    assert.ok(existsSync(join(root, "usr/share/licenses")));
    const readlink = await must("sh", ["-c", "command -v readlink"]);
    Deno.symlinkSync(readlink.trim(), dir.join("tools/readlink"));
    await checkInstalled(join(root, "usr/bin/rpmkit"), dir.path, dir.join("tools"));
  });
});
