import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { existsSync } from "@std/fs";
import { keyFileSigner, signPackage } from "../../lib/package/mod.ts";
import { commandLine, run, runProgram, tempDir } from "../support/mod.ts";
import { httpServer } from "../support/servers.ts";
import { build, installed } from "./command_packages.ts";

const body = (text) =>
  `%install\nmkdir -p %{buildroot}/opt/a\necho ${text} > %{buildroot}/opt/a/conf\n` +
  "%files\n%dir /opt/a\n%config /opt/a/conf\n";

Deno.test("installrpm refuses a wrong command line", async () => {
  using dir = tempDir();
  for (
    const [args, message] of [
      [["-e", "rpmkit-test-absent"], /--root/],
      [["--root", "", "-e", "rpmkit-test-absent"], /--root needs a folder/],
      [["--root", dir.path, "-i", "--aid", "a.rpm"], /dropped --aid/],
      [["--root", dir.path, "-i", "--relocate", "/a", "a.rpm"], /OLD=NEW/],
      [["--root", dir.path, "-e", "--prefix", "/a", "a"], /--prefix/],
    ]
  ) {
    const { code, stderr } = await run("installrpm", args);
    assert.equal(code, 2, stderr);
    assert.match(stderr, message);
  }
});

Deno.test("installrpm", async (t) => {
  using dir = tempDir();
  const [one, two, needy] = await Promise.all([
    build(dir, "a", 1, body("one"), "Prefix: /opt"),
    build(dir, "a", 2, body("two")),
    build(dir, "needy", 1, "%files\n", "Requires: absent"),
  ]);
  const root = dir.join("root");
  const call = (...args) => run("installrpm", ["--root", root, ...args]);
  const must = async (...args) => {
    const { code, stdout, stderr } = await call(...args);
    assert.equal(code, 0, stderr);
    return stdout;
  };

  await t.step("reports every problem, and changes nothing", async () => {
    const bytes = Deno.readFileSync(one);
    bytes[bytes.length - 5] ^= 1;
    const { code, stdout } = await call(
      "-i",
      "--json",
      dir.write("bad.rpm", bytes),
      needy,
      "no.rpm",
    );
    assert.equal(code, 1);
    const problems = JSON.parse(stdout).problems.join("\n");
    for (const text of [/bad\.rpm.*BAD/, /no\.rpm/, /absent is needed/]) {
      assert.match(problems, text);
    }
    await must("-i", "--test", one);
    assert.ok(!existsSync(root));
  });

  await t.step("installs from a manifest of URLs", async () => {
    await using web = await httpServer({ "/a.rpm": Deno.readFileSync(one) });
    const stdout = await must("-ivh", dir.write("list", `${web.url}/a.rpm\n`));
    assert.match(stdout, /^a-1-1 +#{40}$/m);
    assert.equal(dir.read("root/opt/a/conf"), "one\n");
    assert.match((await call("-i", one)).stderr, /already installed/);
  });

  await t.step("upgrades, saves an edited file, and erases", async () => {
    dir.write("root/opt/a/conf", "mine\n");
    assert.deepEqual(JSON.parse(await must("-F", "--json", two, needy)).packages, [
      { action: "install", package: "a-2-1.noarch", status: "done" },
      { action: "erase", package: "a-1-1.noarch", status: "done" },
    ]);
    assert.deepEqual(await installed(root), ["a-2"]);
    assert.equal(dir.read("root/opt/a/conf"), "two\n");
    await must("-e", "a");
    assert.deepEqual(await installed(root), []);
    assert.ok(!existsSync(dir.join("root/opt/a/conf")));
    assert.equal(dir.read("root/opt/a/conf.rpmsave"), "mine\n");
  });

  await t.step("relocates, and restores modes", async () => {
    await must("-i", "--prefix", "/srv", one);
    Deno.chmodSync(dir.join("root/srv/a/conf"), 0o600);
    await must("--setperms", "a");
    assert.equal(Deno.statSync(dir.join("root/srv/a/conf")).mode & 0o777, 0o644);
  });

  await t.step("puts a source package in the build tree", async () => {
    const args = ["-i", "-D", `_topdir ${dir.join("tree")}`, dir.join("out/a-1-1.src.rpm")];
    const { code, stderr } = await run("installrpm", args);
    assert.equal(code, 0, stderr);
    assert.equal(dir.read("tree/SPECS/a.spec"), dir.read("specs/1/a.spec"));
  });
});

Deno.test("installrpm warns of a missing key, and refuses a bad signature", async () => {
  using dir = tempDir();
  const { generateKey } = await import("openpgp");
  const keys = await generateKey({ userIDs: [{ name: "Packager" }], date: new Date(1e12) });
  const path = await build(dir, "a", 1, body("one"));
  await signPackage(path, await keyFileSigner(dir.write("secret.asc", keys.privateKey)));
  const call = (...args) => run("installrpm", ["--root", dir.join("root"), ...args]);
  const unknown = await call("-i", "--test", path);
  assert.equal(unknown.code, 0);
  assert.match(unknown.stderr, /warning: .*NOKEY/);
  assert.equal((await call("--import", dir.write("key.asc", keys.publicKey))).code, 0);

  const changed = Buffer.from(Deno.readFileSync(path));
  changed.write("Best.", changed.indexOf("Test."));
  const bad = await call("-i", "--nodigest", dir.write("bad.rpm", changed));
  assert.equal(bad.code, 1);
  assert.match(bad.stderr, /signature.*BAD/i);
  assert.ok(!existsSync(dir.join("root/opt")));
  const good = await call("-i", path);
  assert.deepEqual([good.code, good.stderr], [0, ""]);
});

Deno.test("installrpm finishes an upgrade after a write has failed", async () => {
  using dir = tempDir();
  const large = body("two").replace(
    "%files",
    "yes | head -c 4000000 >> %{buildroot}/opt/a/conf\n$&",
  );
  const [one, two] = await Promise.all([
    build(dir, "a", 1, body("one")),
    build(dir, "a", 2, large),
  ]);
  const later = await build(dir, "later", 1, "%files\n", "Requires: a = 2");
  const args = ["--root", dir.join("root"), "-U"];
  assert.equal((await run("installrpm", [...args, one])).code, 0);
  const limited = ["-c", 'trap "" XFSZ; ulimit -f 2000; exec "$@"', "sh"];
  const failed = await runProgram("sh", [
    ...limited,
    ...commandLine("installrpm"),
    ...args,
    later,
    two,
  ]);
  assert.match(failed.stderr, /too large/i);
  assert.equal(failed.code, 1);
  assert.deepEqual(await installed(dir.join("root")), ["a-1"]);
  assert.equal(dir.read("root/opt/a/conf"), "one\n");
  assert.equal((await run("installrpm", [...args, later, two])).code, 0);
  assert.deepEqual(await installed(dir.join("root")), ["a-2", "later-1"]);
  assert.equal(dir.read("root/opt/a/conf").length, 4000004);
});
