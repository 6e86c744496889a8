import assert from "node:assert/strict";
import { run, tempDir } from "../support/mod.ts";
import {
  buildPackages,
  DBPATH,
  makeRoot,
  type PackageDescription,
  rpmInRoot,
  SHELL_PROVIDER,
  snapshotTree,
} from "../support/roots.ts";

/**
 * A command line, in which `NAME-VERSION.rpm` names a built package, and which must fail if it
 * starts with `!`. Or what an administrator does between commands: new texts by path, or null to
 * remove a file.
 */
export type Step = string | Record<string, string | null>;

/** Scriptlets that each log `LABEL KIND(ARGUMENTS)`, and file triggers their input too. */
export function logging(label: string, ...openings: string[]) {
  return Object.fromEntries(openings.map((opening) => {
    const start = `${label} ${opening.slice(1).replace(" -p <lua>", "")}`;
    const hasInput = opening.includes("filetrigger");
    const shell = [
      `echo "${start}($*)" >>/log`,
      hasInput ? `while read -r file; do echo "  $file"; done >>/log` : "",
    ];
    const lua = [
      `local log = io.open("/log", "a")`,
      `log:write("${start}(", table.concat(arg, " ", 2), ")\\n")`,
      hasInput ? `for file in rpm.next_file do log:write("  ", file, "\\n") end` : "",
      "log:close()",
    ];
    return [opening, (opening.includes("<lua>") ? lua : shell).join("\n")];
  }));
}

/**
 * The one difference allowed. rpm 6 documents instance counts as the arguments of file triggers,
 * where rpm 4.18 passes a lone 0. Tests state those values themselves.
 */
const NEWER_ARGUMENTS = /^(\S+ (?:trans)?filetrigger.*)\(.*\)$/gm;

const FILE_STATES = "%{NEVRA} %{INSTPREFIXES}\n[  %{FILENAMES} %{FILESTATES}\n]";

/** Everything that is compared after a command. Takes the log out of the root. */
async function stateOf(root: string) {
  const log = Deno.readTextFileSync(`${root}/log`);
  Deno.writeTextFileSync(`${root}/log`, "");
  const ask = async (...args: string[]) => {
    const { stdout, stderr } = await rpmInRoot(root, ...args);
    return (stdout + stderr).split("\n");
  };
  const shared = {
    log: log.replace(NEWER_ARGUMENTS, "$1").split("\n"),
    tree: snapshotTree(root),
    dump: await ask("-qa", "--dump"),
    states: await ask("-qa", "--qf", FILE_STATES),
  };
  return { log: log.split("\n").filter(Boolean), shared };
}

const ours = (root: string, ...args: string[]) =>
  run("installrpm", ["--root", root, "--dbpath", DBPATH, ...args]);

/** Who gives each command. The last two take turns, so each tool works on the other's root. */
const TURNS = { ours: [ours], oursFirst: [ours, rpmInRoot], rpmFirst: [rpmInRoot, ours] };

async function play(root: string, tools: typeof TURNS.ours, steps: Step[], shell: string) {
  makeRoot(root);
  Deno.writeTextFileSync(`${root}/log`, "");
  assert.equal((await rpmInRoot(root, "-i", shell)).code, 0);
  const results = [];
  for (const step of steps) {
    if (typeof step !== "string") {
      for (const [path, text] of Object.entries(step)) {
        if (text === null) Deno.removeSync(root + path);
        else Deno.writeTextFileSync(root + path, text);
      }
      continue;
    }
    const words = step.replace(/^! /, "").split(" ");
    const args = words.map((word) => word.endsWith(".rpm") ? shell.replace(/[^/]*$/, word) : word);
    const { code, stderr } = await tools[results.length % tools.length](root, ...args);
    assert.equal(code !== 0, step.startsWith("!"), `${root}: ${step}: exit ${code}\n${stderr}`);
    results.push({ step, ...await stateOf(root) });
  }
  return results;
}

/**
 * Plays the steps with real rpm and with installrpm, and with `takeTurns` with both in one root.
 * All roots must agree after every command. Gives installrpm's log and tree after each.
 */
export async function compareRoots(
  packages: PackageDescription[],
  steps: Step[],
  { takeTurns = false } = {},
) {
  using dir = tempDir();
  const built = await buildPackages(dir.join("packages"), [SHELL_PROVIDER, ...packages]);
  const expected = await play(dir.join("rpm"), [rpmInRoot], steps, built["shell-1"]);
  const played = [];
  for (const [name, tools] of Object.entries(TURNS).slice(0, takeTurns ? undefined : 1)) {
    const results = await play(dir.join(name), tools, steps, built["shell-1"]);
    results.forEach(({ step, shared }, i) =>
      assert.deepEqual({ [`${name}: ${step}`]: shared }, {
        [`${name}: ${step}`]: expected[i].shared,
      })
    );
    played.push(results);
  }
  return played[0].map(({ log, shared }) => ({ log, tree: shared.tree }));
}
