import assert from "node:assert/strict";
import { loadMacros, loadRpmrc, resolveDistro, Rpmrc } from "../../lib/macro/mod.ts";
import { needs, runProgram, tempDir } from "../support/mod.ts";

const expand = async (text, settings = {}) =>
  (await loadMacros({ distro: "none", target: "x86_64", env: {}, ...settings })).expand(text);

Deno.test("the target decides the platform's macros", async () => {
  const text = "%_target %_arch %_libdir %_isa";
  assert.equal(await expand(text, { target: "i686" }), "i686-linux i386 /usr/lib (x86-32)");
  assert.equal(await expand(text, { target: "noarch" }), "noarch-linux noarch /usr/lib ");
  assert.equal(
    await expand(text, { target: "s390x-ibm-linux-gnu" }),
    "s390x-linux s390x /usr/lib64 (s390-64)",
  );
  await assert.rejects(expand(text, { target: "a,b" }), /Bad target/);
});

Deno.test({ name: "platform values agree with rpm's", ...needs("rpm") }, async () => {
  const text = "%_target_cpu %_arch %_isa %optflags";
  for (const target of ["x86_64", "i686", "aarch64", "ppc64le", "s390x", "riscv64", "armv7hl"]) {
    const { stdout } = await runProgram("rpm", ["--target", target, "-E", text]);
    assert.equal(await expand(text, { target }), stdout.trimEnd());
  }
});

Deno.test("flags outrank an overridden default, which outranks the spec's", async () => {
  const text = "%{bcond a 1}%{bcond b 0}%{bcond_with c}%{with a}%{with b}%{without c}";
  assert.equal(await expand(text), "101");
  assert.equal(await expand(text, { actions: [{ without: "a" }, { with: "b" }] }), "011");
  const override = { define: "bcond_override_default_a 0" };
  assert.equal(await expand(text, { actions: [override] }), "001");
  assert.equal(await expand(text, { actions: [override, { with: "a" }] }), "101");
});

Deno.test("host reads rpm's path in order, then the user's file, and skips backups", async () => {
  using dir = tempDir({
    "rpm/macros.d/macros.a": "%one a\n%two a\n%three a\n",
    "rpm/macros.d/macros.a.rpmsave": "%one old\n",
    "rpm/redhat/macros": "%two vendor\n%three vendor\n",
    ".rpmmacros": "%three user\n",
  });
  const env = { HOME: dir.path, RPM_CONFIGDIR: `${dir.path}/rpm` };
  const text = "%one %two %three";
  assert.equal(await expand(text, { distro: undefined, env }), "a vendor user");
  assert.equal(await expand(text, { env }), "%one %two user");
  assert.equal(await expand(text, { env, macros: "~/rpm/*/macros" }), "%one vendor vendor");
  assert.throws(() => resolveDistro({ distro: "fedora-4" }), /Unknown distribution/);
});

Deno.test("rpmrc files extend the built-in tables", async () => {
  using dir = tempDir({ rc: "optflags: x86_64 -O3\narch_compat: new: i486\n" });
  const rcfile = `${dir.path}/rc:${dir.path}/missing`;
  assert.equal(await expand("%optflags", { rcfile }), "-O3");
  assert.deepEqual(
    loadRpmrc({ rcfile }).compatible("arch", "new"),
    ["new", "i486", "i386", "noarch", "fat"],
  );
  assert.throws(() => loadRpmrc({ rcfile: `${dir.path}/missing` }), /Cannot read/);
  Deno.writeTextFileSync(`${dir.path}/rc`, `include: ${dir.path}/rc\n`);
  assert.throws(() => loadRpmrc({ rcfile }), /nest/);
  for (const line of ["nonsense", "colour: a b", "arch_canon: a: b", "optflags: a"]) {
    assert.throws(() => new Rpmrc().read(`\n${line}`, "rc"), { place: { file: "rc", line: 2 } });
  }
});
