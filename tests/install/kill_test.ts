import assert from "node:assert/strict";
import { existsSync } from "@std/fs";
import { commandLine, run, runProgram, seededRandom, tempDir, testEnv } from "../support/mod.ts";
import { build, installed } from "./command_packages.ts";

const NAMES = ["a", "b"];
const FILES = 20;
const KILLS = 12;

const body = `%install
mkdir -p %{buildroot}/%{name}
cd %{buildroot}/%{name}
for i in $(seq ${FILES}); do yes %{version} | head -5000 > f$i; done
for file in conf keep only%{version}; do echo %{version} > $file; done
%files
%dir /%{name}
/%{name}/f*
%config /%{name}/conf
%config /%{name}/only%{version}
%config(noreplace) /%{name}/keep
`;

/** Each file in the packages' folders, with its text. */
function tree(root) {
  return Object.fromEntries(
    NAMES.flatMap((name) =>
      [...Deno.readDirSync(`${root}/${name}`)].map((entry) => [
        `${name}/${entry.name}`,
        Deno.readTextFileSync(`${root}/${name}/${entry.name}`),
      ])
    ),
  );
}

/** Runs an upgrade, kills it at the given change under the root, and counts the changes seen. */
async function upgrade(root, packages, killAt) {
  using watcher = Deno.watchFs(root);
  const [program, ...start] = commandLine("installrpm");
  const args = [...start, "--root", root, "-U", ...packages];
  const options = { args, env: testEnv(), stdin: "null", stdout: "null", stderr: "null" };
  const child = new Deno.Command(program, options).spawn();
  const events = watcher[Symbol.asyncIterator]();
  const ended = child.status.then(() => undefined);
  let seen = 0;
  for (let next; (next = await Promise.race([ended, events.next()]));) {
    if (next.value.kind === "access" || ++seen !== killAt) continue;
    try {
      child.kill("SIGKILL");
    } catch {
      // It had ended.
    }
  }
  return seen;
}

Deno.test("an upgrade that is killed loses nothing, and the same command finishes it", async () => {
  using dir = tempDir();
  const [old, fresh] = await Promise.all(
    [1, 2].map((version) => Promise.all(NAMES.map((name) => build(dir, name, version, body)))),
  );
  assert.equal((await run("installrpm", ["--root", dir.join("start"), "-i", ...old])).code, 0);
  const edited = NAMES.flatMap((name) => ["conf", "keep", "only1"].map((f) => `${name}/${f}`));
  for (const path of edited) dir.write(`start/${path}`, `edited ${path}\n`);
  const copy = async (name) => {
    assert.equal((await runProgram("cp", ["-a", dir.join("start"), dir.join(name)])).code, 0);
    return dir.join(name);
  };
  const whole = await copy("whole");
  const changes = await upgrade(whole, fresh, Infinity);
  assert.deepEqual(await installed(whole), ["a-2", "b-2"]);
  const random = seededRandom(8);

  for (let round = 0; round < KILLS; round++) {
    const root = await copy(`root${round}`);
    await upgrade(root, fresh, Math.ceil(changes * (round + random.next()) / KILLS));

    const recorded = await installed(root);
    for (const name of NAMES) assert.ok(recorded.some((one) => one.startsWith(`${name}-`)));
    const files = tree(root);
    for (const name of NAMES) {
      for (let i = 1; i <= FILES; i++) {
        assert.ok(["1\n", "2\n"].some((line) => files[`${name}/f${i}`] === line.repeat(5000)));
      }
    }
    for (const path of edited) {
      assert.ok([files[path], files[`${path}.rpmsave`]].includes(`edited ${path}\n`), path);
    }

    const { code, stderr } = await run("installrpm", ["--root", root, "-U", ...fresh]);
    // The kill may have come after the last step.
    if (code !== 0) assert.match(stderr, /already installed/);
    assert.deepEqual(await installed(root), ["a-2", "b-2"]);
    assert.deepEqual(tree(root), tree(whole));
  }
});

Deno.test("a rerun erases the old version where the new one is recorded", async () => {
  using dir = tempDir();
  const log = (kind) => `%${kind} -p <lua>\nprint("${kind} %{version} " .. arg[2])\n`;
  // It waits for the kill, in the run in which /go is missing.
  const wait =
    'if not io.open("/go") then io.open("/waiting", "w"):close() while true do end end\n';
  const scripts = ["pretrans", "pre", "post", "posttrans", "preun", "postun"]
    .map((kind) => log(kind) + (kind === "preun" ? wait : "")).join("");
  const [old, fresh] = await Promise.all([1, 2].map((v) => build(dir, "a", v, body + scripts)));
  const root = dir.join("root");
  assert.equal((await run("installrpm", ["--root", root, "-i", old])).code, 0);
  const [program, ...start] = commandLine("installrpm");
  const args = ["--root", root, "-U", fresh];
  const options = { args: [...start, ...args], env: testEnv(), stdin: "null", stdout: "null" };
  const child = new Deno.Command(program, options).spawn();
  const tick = () => new Promise((resolve) => setTimeout(resolve, 20));
  let ended = false;
  child.status.then(() => ended = true);
  while (!ended && !existsSync(`${root}/waiting`)) await tick();
  child.kill("SIGKILL");
  await child.status;
  assert.deepEqual(await installed(root), ["a-1", "a-2"]);

  dir.write("root/go", "");
  const { code, stdout, stderr } = await run("installrpm", args);
  assert.equal(code, 0, stderr);
  assert.equal(stdout, "preun 1 1\npostun 1 1\nposttrans 2 2\n");
  assert.deepEqual(await installed(root), ["a-2"]);
  assert.ok(!existsSync(`${root}/a/only1`));
});
