import assert from "node:assert/strict";
import { commandLine, run, runProgram } from "../support/mod.ts";

const spec = (name: string, more = "") =>
  `Name: ${name}\nVersion: 1\nRelease: 1\nSummary: S\nLicense: MIT\n${more}\n%description\nD\n`;
const NAMES = ["--distro", "none", "--qf", "%{name}\\n"];

function test(name: string, body: (cwd: string) => Promise<void>) {
  Deno.test(name, async () => {
    const cwd = Deno.makeTempDirSync();
    try {
      for (const folder of ["s/a", "s/.git", "empty"]) {
        Deno.mkdirSync(`${cwd}/${folder}`, { recursive: true });
      }
      Deno.writeTextFileSync(`${cwd}/s/b.spec`, spec("b", "%{warn:careful}"));
      Deno.writeTextFileSync(`${cwd}/s/a/a.spec`, spec("a"));
      Deno.writeTextFileSync(`${cwd}/s/.git/c.spec`, spec("c"));
      await body(cwd);
    } finally {
      Deno.removeSync(cwd, { recursive: true });
    }
  });
}

test("a folder means its specs, sorted, and an empty one fails", async (cwd) => {
  const { code, stdout, stderr } = await run("qf", [...NAMES, "empty/", "s/"], { cwd });
  assert.deepEqual([code, stdout], [1, "a\nb\n"]);
  assert.match(stderr, /empty\/: No \*\.spec/);
});

test("lists follow the operands, and an empty one does nothing", async (cwd) => {
  const args = ["-E", "%name", "--files-from", "-"];
  const listed = await run("evalspec", [...args, "s/b.spec"], { cwd, stdin: "s/a\0" });
  assert.equal(listed.stdout, "b\na\n");
  const empty = await run("evalspec", args, { cwd, stdin: "" });
  assert.deepEqual([empty.code, empty.stdout], [0, ""]);
});

test("a spec that is reached twice is bumped once", async (cwd) => {
  await run("bumpspec", ["-u", "Packager <packager@example.org>", "s", "./s/a/a.spec"], { cwd });
  assert.match(Deno.readTextFileSync(`${cwd}/s/a/a.spec`), /^Release: 2$/m);
});

test("workers keep output, warnings and errors in order", async (cwd) => {
  const list = Array.from(
    { length: 3000 },
    (_, i) => i % 7 ? i % 3 ? "s/a/a.spec" : "s/b.spec" : `${i}.spec`,
  );
  const merged = (jobs: string) =>
    runProgram(
      "sh",
      ["-c", '"$@" 2>&1', "sh", ...commandLine("qf"), ...NAMES, "-j", jobs, ...list],
      { cwd },
    );
  const [one, two] = [await merged("1"), await merged("2")];
  assert.match(one.stdout, /careful\nb\n/);
  assert.deepEqual([two.code, two.stdout], [1, one.stdout]);
});
