import assert from "node:assert/strict";
import { fixture, needs, run, runProgram, tempDir } from "../support/mod.ts";

const HELLO = Deno.readTextFileSync(fixture("hello.spec"));
const FIXED = ["-u", "P <p@example.org>", "-d", "Mon Mar 03 2025"];
const bumped = (text: string) =>
  text.replace("3%{?dist}", "4%{?dist}").replace(
    "%changelog\n",
    "%changelog\n* Mon Mar 03 2025 P <p@example.org> - 1.0-4\n- rebuilt\n\n",
  );

Deno.test("bumpspec filters into qf, with no packager set", async () => {
  const { stdout } = await run("bumpspec", ["-n", "2.0", "-c", "Update"], { stdin: HELLO });
  assert.match(stdout, /^%global upstream_version 2\.0$/m);
  const query = await run("qf", ["--distro=none", "--srpm", "--qf", "%{nevr}\n"], {
    stdin: stdout,
  });
  assert.equal(query.stdout, "hello-2.0-1\n");
});

Deno.test("files are edited in place byte for byte, past a bad one", async () => {
  const saved = (text: string) =>
    "\ufeff" + text.replace("greets", "gr\udce9ets").trimEnd().replaceAll("\n", "\r\n");
  using dir = tempDir({ "bad.spec": "Nonsense\n", "a.spec": saved(HELLO) });
  const result = await run("bumpspec", [...FIXED, "-V", "bad.spec", "a.spec"], { cwd: dir.path });
  assert.deepEqual([result.code, result.stdout], [1, ""]);
  assert.match(result.stderr, /bad\.spec:1: .*a\.spec: 1\.0-3\S* -> 1\.0-4/s);
  assert.equal(dir.read("bad.spec"), "Nonsense\n");
  assert.equal(dir.read("a.spec"), saved(bumped(HELLO)));
});

Deno.test("--stdout writes no file, and --json reports", async () => {
  using dir = tempDir({ "a.spec": HELLO });
  const args = [...FIXED, "--distro=none", "--stdout", "--json", "a.spec"];
  const [record] = JSON.parse((await run("bumpspec", args, { cwd: dir.path })).stdout);
  assert.deepEqual(
    [record.file, record.changed, record.from, record.to, record.spec],
    ["a.spec", true, "1.0-3", "1.0-4", bumped(HELLO)],
  );
  assert.equal(dir.read("a.spec"), HELLO);
});

Deno.test("patch applies the output of --diff", needs("patch"), async () => {
  const saved = (text: string) => text.trimEnd().replaceAll("\n", "\r\n");
  using dir = tempDir({ "a.spec": saved(HELLO) });
  const { stdout } = await run("bumpspec", [...FIXED, "--diff", "a.spec"], { cwd: dir.path });
  assert.equal(dir.read("a.spec"), saved(HELLO));
  await runProgram("patch", ["--binary", "-p0"], { cwd: dir.path, stdin: stdout });
  assert.equal(dir.read("a.spec"), saved(bumped(HELLO)));
});

Deno.test("rpm reads any comment back as the text of one entry", needs("rpmspec"), async () => {
  const comment = "100% of %{name} %(id) %{\n%files\n  %if 0\n* Mon Jan 06 2025 X\n# hash\n  more";
  using dir = tempDir({ "a.spec": HELLO, comment });
  await run("bumpspec", [...FIXED, "-f", "comment", "a.spec"], { cwd: dir.path });
  const args = ["-q", "--srpm", "--qf", "[%{changelogtext}\n=\n]", "a.spec"];
  const { stdout } = await runProgram("rpmspec", args, { cwd: dir.path });
  assert.deepEqual(stdout.split("\n=\n"), [
    "- 100% of %{name} %(id) %{\n- %files\n- %if 0\n- * Mon Jan 06 2025 X\n- # hash\n  more",
    "- Require bash",
    "- First package",
    "",
  ]);
});

Deno.test("the packager comes from the first place that names one", needs("git"), async () => {
  using dir = tempDir({ ".gitconfig": "[user]\nname = Git\nemail = git@example.org\n" });
  async function heading(args: string[], more = {}) {
    const env = { HOME: dir.path, SOURCE_DATE_EPOCH: "1741000000", ...more };
    const { stdout } = await run("bumpspec", args, { stdin: HELLO, cwd: dir.path, env });
    return /^\* .*/m.exec(stdout)?.[0];
  }
  assert.equal(await heading([]), "* Mon Mar 03 2025 Git <git@example.org> - 1.0-4");
  const define = ["--define", "packager Macro", "--no-evr"];
  assert.equal(await heading(define), "* Mon Mar 03 2025 Macro");
  dir.write(".config/rpmkit/config.toml", 'packager = "Config"\n');
  assert.equal(await heading(define), "* Mon Mar 03 2025 Config");
  assert.equal(await heading(define, { RPM_PACKAGER: "Env" }), "* Mon Mar 03 2025 Env");
});

Deno.test("a bad date is a usage error, and nothing is written", async () => {
  using dir = tempDir({ "a.spec": HELLO });
  assert.equal((await run("bumpspec", ["-d", "today", dir.join("a.spec")])).code, 2);
  assert.equal(dir.read("a.spec"), HELLO);
});
