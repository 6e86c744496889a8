import assert from "node:assert/strict";
import { needs, tempDir } from "../support/mod.ts";
import { checkInstalled, copyCheckout, must, npm } from "./checkout.ts";

Deno.test("npm installs rpmkit from a git URL", needs("npm", "git"), async () => {
  using dir = tempDir();
  const cwd = dir.join("source");
  await copyCheckout(cwd);
  const identity = ["-c", "user.name=Packager", "-c", "user.email=packager@example.org"];
  for (const args of [["init"], ["add", "."], [...identity, "commit", "-m", "Add rpmkit"]]) {
    await must("git", args, { cwd });
  }
  await npm(["install", "-g", "--prefix", dir.join("prefix"), `git+file://${cwd}`], dir.path);
  Deno.removeSync(cwd, { recursive: true });

  assert.ok(Deno.lstatSync(dir.join("prefix/lib/node_modules/rpmkit")).isDirectory);
  await checkInstalled(dir.join("prefix/bin/rpmkit"), dir.path);
});
