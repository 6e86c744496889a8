import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { Tag } from "../../lib/header/mod.ts";
import { loadMacros } from "../../lib/macro/mod.ts";
import { evaluateSpec, SpecText } from "../../lib/spec/mod.ts";
import { needs, run, runProgram, tempDir, testEnv } from "../support/mod.ts";

const spec = (version: string, flags = "") =>
  `Name: a\nVersion: ${version}\nRelease: %autorelease ${flags}\nSummary: A\nLicense: MIT\n` +
  "%description\nA\n%changelog\n%autochangelog\n";
const WHO = "Mon Jan 05 2026 Packager <packager@example.org>";

async function checkout() {
  const dir = tempDir();
  const git = async (...args: string[]) => {
    const who = ["-c", "user.name=Packager", "-c", "user.email=packager@example.org"];
    const env = { GIT_COMMITTER_DATE: "2026-01-05T12:00:00Z" };
    const result = await runProgram("git", [...who, ...args], { cwd: dir.path, env });
    assert.equal(result.code, 0, result.stderr);
  };
  await git("init", "-b", "main");
  const commit = async (message: string, text?: string) => {
    if (text) dir.write("a.spec", text);
    await git("add", ".");
    await git("commit", "--allow-empty", "-m", message);
  };
  const read = async (name = "a.spec") => {
    const env = testEnv({ SOURCE_DATE_EPOCH: "1767614400" });
    const macros = await loadMacros({ distro: "fedora-44", git: true, env });
    const it = await evaluateSpec(await SpecText.read(dir.join(name)), macros, { parsed: true });
    return {
      release: it.source.string(Tag.RELEASE),
      log: it.parsed!.split("%changelog\n")[1].trim(),
    };
  };
  return { ...dir, git, commit, read, release: async () => (await read()).release };
}

Deno.test("--git counts the commits of a version", needs("git"), async () => {
  using repo = await checkout();
  repo.write("a.spec", spec("1"));
  assert.equal(await repo.release(), "1.fc44");
  await repo.commit("Import");
  await repo.commit("Break", "Nmae: a\n" + spec("1"));
  await repo.commit("Mend", spec("1"));
  assert.equal(await repo.release(), "3.fc44");
  await repo.commit("Epoch", "Epoch: 1\n" + spec("1"));
  assert.equal(await repo.release(), "1.fc44");
  await repo.commit("Update\n\n[bump release: 7]", spec("2"));
  await repo.commit("Rebuild\n\n[bump release: 3]");
  const args = ["--git", "--distro", "fedora-44", "-E", "%release", repo.join("a.spec")];
  assert.equal((await run("evalspec", args)).stdout, "8.fc44\n");
  repo.write("a.spec", spec("2", "-p -e rc1 -s git1 -b 10 -n"));
  const { release, log } = await repo.read();
  assert.equal(release, "0.18.rc1.git1");
  assert.ok(log.startsWith(`* ${WHO} - 2-0.18.rc1.git1\n- Uncommitted changes\n`), log);
});

Deno.test("--git writes the changelog", needs("git"), async () => {
  using repo = await checkout();
  await repo.commit("Import", spec("1"));
  repo.write("changelog", `* ${WHO} - 1-2\n- Old %{name}\n`);
  await repo.commit("Convert");
  await repo.commit("Tidy\n\n[skip changelog]");
  await repo.commit("Use %{name}\n\nLeft out");
  await repo.commit("Update\n\n... to 2\n- Fix\n  more\n\n- Left out", spec("2"));
  assert.equal(
    (await repo.read()).log,
    `* ${WHO} - 2-1\n- Update to 2\n- Fix more\n\n* ${WHO} - 1-4\n- Use %{name}\n\n` +
      `* ${WHO} - 1-2\n- Old %{name}`,
  );
});

Deno.test("--git follows merges", needs("git"), async () => {
  using repo = await checkout();
  await repo.commit("Import", spec("1"));
  await repo.git("branch", "side");
  await repo.commit("Main", spec("1") + "\n");
  await repo.git("switch", "side");
  repo.write("patch", "x");
  await repo.commit("Side");
  await repo.commit("Side again");
  await repo.git("merge", "-s", "ours", "main", "-m", "Merge");
  const { release, log } = await repo.read();
  assert.equal(release, "4.fc44");
  assert.deepEqual(log.match(/^- .*/gm), ["- Side again", "- Side", "- Import"]);
  await repo.git("reset", "--hard", "HEAD^");
  await repo.git("merge", "main", "-m", "Merge");
  assert.match((await repo.read()).log, /unresolvable merge$/);
});

Deno.test(
  "--git runs no program of the checkout's, and refuses to guess",
  needs("git"),
  async () => {
    using repo = await checkout();
    using other = tempDir({ "a.spec": spec("1") });
    const touch = `touch ${other.join("ran")}`;
    repo.write(".gitattributes", "* filter=x\n");
    await repo.commit("Import", spec("1"));
    await repo.commit("Rebuild");
    await repo.git("clone", "--depth=1", `file://${repo.path}`, other.join("shallow"));
    for (const name of ["core.fsmonitor", "filter.x.clean", "filter.x.process"]) {
      await repo.git("config", name, touch);
    }
    Deno.utimeSync(repo.join("a.spec"), 1, 1);
    assert.equal(await repo.release(), "2.fc44");
    const fails = async (name: string, pattern: RegExp) => {
      const result = await run("evalspec", ["--git", other.join(name)]);
      assert.equal(result.code, 1);
      assert.match(result.stderr, pattern);
    };
    await fails("shallow/a.spec", /shallow clone/);
    await fails("a.spec", /not a git repository|top folder/);
    using shell = await checkout();
    await shell.commit("Import", spec(`%(${touch}; uname -r)`));
    await shell.commit("Update", spec("1"));
    await assert.rejects(shell.read(), /--exec/);
    assert.ok(!existsSync(other.join("ran")));
  },
);
