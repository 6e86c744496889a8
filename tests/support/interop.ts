import assert from "node:assert/strict";
import { basename } from "@std/path";
import { gpgHome } from "./gpg.ts";
import { run, runProgram } from "./run.ts";
import { tempDir } from "./temp_dir.ts";

/** What `checkWithRealTools` needs: `Deno.test("…", needs(...REAL_TOOLS), …)`. */
export const REAL_TOOLS = ["rpm", "rpmbuild", "createrepo_c", "dnf", "gpg", "unshare", "root"];

type Dir = ReturnType<typeof tempDir>;

export interface BuiltPackages {
  /** The binary packages. They are installed together, without their scriptlets. */
  packages: string[];
  /** The source package, which rpmbuild rebuilds. */
  source?: string;
  /** More arguments for `rpmbuild --rebuild`, such as `--define` or `--load`. */
  rebuildArgs?: string[];
  /** More environment for it. */
  env?: Record<string, string>;
}

const lines = (text: string) => text.split("\n").filter(Boolean).sort();

/** Runs a tool with no network and a home of its own. It must succeed. */
async function tool(dir: Dir, command: string[], env: Record<string, string> = {}) {
  const { code, stdout, stderr } = await runProgram("unshare", ["-n", ...command], {
    cwd: dir.path,
    env: { HOME: dir.path, ...env },
  });
  assert.equal(code, 0, `${command.join(" ")}\n${stdout}${stderr}`);
  return stdout;
}

const rpm = (dir: Dir, ...args: string[]) =>
  tool(dir, ["rpm", "--dbpath", dir.join("db"), ...args]);

async function checkInstall(dir: Dir, packages: string[]) {
  // rpm looks owners up in the root or on the host, by version, and falls back on root.
  const inRoot = (...args: string[]) =>
    tool(dir, ["rpm", "--root", dir.join("root"), "--dbpath", "/rpmdb", ...args]);
  const owners = await rpm(
    dir,
    "-qp",
    "--qf",
    "[%{FILEUSERNAME}\n%{FILEGROUPNAME}\n]",
    ...packages,
  );
  const names = [...new Set(["root", ...lines(owners)])];
  dir.write("root/etc/passwd", names.map((name, id) => `${name}:x:${id}:${id}::/:\n`).join(""));
  dir.write("root/etc/group", names.map((name, id) => `${name}:x:${id}:\n`).join(""));
  await inRoot("-i", "--nodeps", "--noscripts", "--notriggers", ...packages);
  assert.equal(lines(await inRoot("-qa")).length, packages.length);
  assert.equal(await inRoot("-Va", "--nodeps", "--noscripts"), "");
}

async function checkRepository(dir: Dir, packages: string[]) {
  for (const file of packages) dir.write(`repo/${basename(file)}`, Deno.readFileSync(file));
  await tool(dir, ["createrepo_c", dir.join("repo")]);
  const config = dir.write("dnf.conf", `[main]\nreposdir=${dir.join("none")}\nplugins=0\n`);
  const query = (...args: string[]) =>
    tool(dir, [
      ...["dnf", "-q", "--config", config, "--installroot", dir.join("dnf"), "--releasever=1"],
      ...[`--repofrompath=built,file://${dir.join("repo")}`, "--repo=built", "repoquery", ...args],
    ]);
  const label = "%{name}-%{version}-%{release}.%{arch}";
  assert.deepEqual(
    lines(await query("--qf", label)),
    lines(await rpm(dir, "-qp", "--qf", `${label}\n`, ...packages)),
  );
  const paths = (text: string) => [...new Set(lines(text))].filter((line) => line[0] === "/");
  assert.deepEqual(paths(await query("--list")), paths(await rpm(dir, "-qpl", ...packages)));
}

async function checkSigning(dir: Dir, packages: string[]) {
  await using gpg = gpgHome();
  const key = await gpg.generate("rsa2048");
  const copies = packages.map((file) =>
    dir.write(`signed/${basename(file)}`, Deno.readFileSync(file))
  );
  const signed = await run("addsign", ["--define", `_gpg_name ${key}`, "--addsign", ...copies], {
    env: { GNUPGHOME: gpg.dir.path },
  });
  assert.equal(signed.code, 0, signed.stderr);
  await rpm(dir, "--import", dir.write("key.asc", await gpg.armoured(key)));
  assert.deepEqual(
    lines(await rpm(dir, "-K", ...copies)),
    copies.map((file) => `${file}: digests signatures OK`).sort(),
  );
}

async function checkRebuild(dir: Dir, { packages, source, rebuildArgs = [], env }: BuiltPackages) {
  const output = await tool(dir, [
    ...["rpmbuild", "--dbpath", dir.join("db"), "--define", `_topdir ${dir.join("top")}`],
    ...["--define", `_tmppath ${dir.path}`, ...rebuildArgs, "--nodeps", "--rebuild", source!],
  ], env);
  const rebuilt = [...output.matchAll(/^Wrote: (.*)/gm)].map(([, file]) => file);
  const names = async (files: string[]) =>
    lines(await rpm(dir, "-qp", "--qf", "%{NAME}-%{VERSION}.%{ARCH}\n", ...files));
  assert.deepEqual(await names(rebuilt), await names(packages));
}

/** Has the real tools check, install, verify, index and rebuild packages, and trust our signature. */
export async function checkWithRealTools(built: BuiltPackages) {
  using dir = tempDir();
  const { packages, source } = built;
  assert.ok(packages.length > 0);
  const all = source ? [...packages, source] : packages;
  assert.deepEqual(
    lines(await rpm(dir, "-K", ...all)),
    all.map((file) => `${file}: digests OK`).sort(),
  );
  await checkInstall(dir, packages);
  await checkRepository(dir, packages);
  if (source) await checkRebuild(dir, built);
  await checkSigning(dir, all);
}
