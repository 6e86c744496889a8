import assert from "node:assert/strict";
import { run, tempDir } from "../support/mod.ts";
import { ndbWith, row } from "./support.ts";

Deno.test("qf queries a database, and goes on past a name that is not installed", async () => {
  using dir = tempDir({ "var/lib/rpm/Packages.db": ndbWith([row(1, "a"), row(5, "b")]) });
  const qf = async (...args: string[]) => {
    const { code, stdout, stderr } = await run("qf", args, { cwd: dir.path });
    return `${code}\n${stdout}${stderr}`;
  };
  assert.equal(await qf("--root", ".", "-qa"), "0\na-1-2.noarch\nb-1-2.noarch\n");
  assert.equal(
    await qf("--dbpath", "var/lib/rpm", "--qf", "%{dbinstance}\n", "b", "c", "a-1"),
    "1\n5\n1\nqf: Package c is not installed\n",
  );
  assert.match(await qf("--dbpath", ".", "-a"), /^1\nqf: There is no rpm database in \./);
  assert.match(await qf("--root=", "-a"), /^2\nqf: --root needs a folder/);
  assert.match(await qf("--root", ".", "-af"), /^2\nqf: --all and --file cannot/);
});
