import assert from "node:assert/strict";
import { fillTemplate, findTemplate, guessType, templateTypes } from "../../lib/spec/mod.ts";
import { needs, run, runProgram, tempDir } from "../support/mod.ts";

const entry = { time: new Date(1e12), packager: "Packager <packager@example.org>", short: true };
const facts = { name: "demo", version: "1.0" };
const env = { RPM_PACKAGER: entry.packager, SOURCE_DATE_EPOCH: "1000000000" };

Deno.test("every template evaluates in qf", async () => {
  const specs = Object.fromEntries(
    templateTypes().map((type) => [
      `${type}.spec`,
      fillTemplate(findTemplate(type), facts).replaceAll("FIXME", "x"),
    ]),
  );
  using dir = tempDir(specs);
  const args = ["--specfile", "--srpm", "--qf", "%{nvr}\n", ...Object.keys(specs)];
  const { stdout, stderr } = await run("qf", args, { cwd: dir.path });
  assert.equal(stderr, "");
  assert.equal(stdout, "demo-1.0-1.fc44\n".repeat(12));
  for (const text of Object.values(specs)) assert.doesNotMatch(text, /@[A-Z_]+@/);
});

Deno.test("rpmspec reads the templates, for old versions too", needs("rpmspec"), async () => {
  using dir = tempDir();
  for (const type of templateTypes().filter((type) => !type.startsWith("py"))) {
    for (const rpmVersion of [undefined, "4.3"]) {
      const spec = dir.write(
        "a.spec",
        fillTemplate(findTemplate(type), facts, { entry, rpmVersion }),
      );
      const result = await runProgram("rpmspec", ["-q", "--srpm", "--qf", "%{nvr}", spec]);
      assert.deepEqual([type, result.stdout, result.stderr], [type, "demo-1.0-1", ""]);
    }
  }
});

Deno.test("project text stays text in rpmspec", needs("rpmspec"), async () => {
  using dir = tempDir();
  for (const summary of ["%files\n%if 0", "# 100% %(echo x) @NAME@", "a \\%{name \\"]) {
    const spec = dir.write(
      "a.spec",
      fillTemplate(findTemplate("minimal"), { ...facts, summary }, { entry }),
    );
    const { stdout } = await runProgram("rpmspec", [
      "-q",
      "--srpm",
      "--qf",
      "%{summary}|%{description}",
      spec,
    ]);
    const line = summary.replace("\n", " ");
    assert.equal(stdout.replace("\u00a0", ""), `${line}|${line}`);
  }
});

Deno.test("the type is guessed from the name", () => {
  const names =
    "foo libfoo foo-libs foolib python3-a perl-A rubygem-a R-a ocaml-a php-pear-A dummy";
  assert.equal(
    names.split(" ").map((name) => guessType(name)).join(" "),
    "minimal lib lib minimal python perl ruby R ocaml php-pear dummy",
  );
});

Deno.test("newspec never overwrites, and lists what is left to fill in", async () => {
  using dir = tempDir({ "a.spec": "mine" });
  const { code, stdout, stderr } = await run("newspec", ["-mD", "a", "libb.spec"], {
    cwd: dir.path,
    env,
  });
  assert.deepEqual([code, stdout, dir.read("a.spec")], [1, "libb.spec\n", "mine"]);
  assert.match(
    stderr,
    /a.spec: The file already exists[^]*libb.spec:2: To fill in: Version: FIXME/,
  );
  assert.match(dir.read("libb.spec"), /find %\{buildroot\}[^]*\* Sun Sep 09 2001 Packager/);
});

Deno.test("a user's template is used, and an unknown type names it", async () => {
  using dir = tempDir({ "rpmkit/templates/go.spec": "Name:\r\nRelease: @RELEASE@ @OTHER@\r\n" });
  const options = { env: { XDG_CONFIG_HOME: dir.path } };
  const made = await run("newspec", ["-t", "go", "-o", "-", "a"], options);
  assert.equal(made.stdout, "Name:           a\nRelease: %autorelease @OTHER@\n");
  const refused = await run("newspec", ["-t", "og", "-o", "-"], options);
  assert.equal(refused.code, 2);
  assert.match(refused.stderr, /dummy, go, lib/);
});
