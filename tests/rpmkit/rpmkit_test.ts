import assert from "node:assert/strict";
import { commands } from "../../cli/commands.ts";
import { standIns } from "../../cli/rpmkit/stand_ins.ts";
import { VERSION } from "../../lib/base/mod.ts";
import { run, runProgram, tempDir } from "../support/mod.ts";

const names = (folder: string) => [...Deno.readDirSync(folder)].map(({ name }) => name).sort();

Deno.test("rpmkit shows its version and each command's help", async () => {
  assert.equal((await run("rpmkit", ["--version"])).stdout, `rpmkit ${VERSION}\n`);
  const help = await run("rpmkit", ["help", "vercmp"]);
  assert.deepEqual(help, await run("vercmp", ["--help"]));
  assert.match((await run("rpmkit", ["help"])).stdout, /^ {2}link +Write a launcher/m);
});

Deno.test("rpmkit refuses wrong calls with status 2", async () => {
  for (
    const [args, message] of [
      [["help", "bumpspek"], /nearest is bumpspec/],
      [["bumpspek", "-c", "x"], /nearest is bumpspec/],
      [["link"], /Name one folder/],
      [["completions", "csh"], /bash, zsh or fish/],
      [["as", "yum", "-y"], /rpmspec/],
    ] as const
  ) {
    const { code, stdout, stderr } = await run("rpmkit", [...args]);
    assert.deepEqual([code, stdout], [2, ""]);
    assert.match(stderr, message);
  }
});

Deno.test("link writes launchers that work, and can be run again", async () => {
  using dir = tempDir();
  const bin = dir.join("it's a bin");
  const own = [...Object.keys(commands), "rpmkit"];
  assert.equal((await run("rpmkit", ["link", bin])).code, 0);
  assert.deepEqual(names(bin), own.toSorted());
  assert.equal((await runProgram(`${bin}/rpmkit`, ["link", "--stand-ins", bin])).code, 0);
  assert.deepEqual(names(bin), [...own, ...Object.keys(standIns)].sort());
  for (const name of ["vercmp", "rpmdev-vercmp"]) {
    const { code, stdout } = await runProgram(`${bin}/${name}`, ["2", "1"], { cwd: dir.path });
    assert.deepEqual([code, stdout], [11, "2 > 1\n"]);
  }
  const shell = () =>
    runProgram(`${bin}/rpm`, ["-E", "%(touch ran; echo a  b)"], { cwd: dir.path });
  assert.equal((await shell()).code, 1);
  assert.ok(!names(dir.path).includes("ran"));
  await run("rpmkit", ["link", "--stand-ins", "--exec", bin]);
  assert.equal((await shell()).stdout, "a b\n");
});

Deno.test("link leaves other programs and symlinks alone, and writes the rest", async () => {
  using dir = tempDir({ rpm: "#!/bin/sh\necho real\n", rpmkit: "binary" });
  Deno.symlinkSync("absent", dir.join("qf"));
  const { code, stderr } = await run("rpmkit", ["link", "--stand-ins", dir.path]);
  assert.equal(code, 1);
  assert.deepEqual(stderr.match(/\w+(?=: This is not a launcher)/g), ["qf", "rpm"]);
  assert.deepEqual([dir.read("rpm"), dir.read("rpmkit")], ["#!/bin/sh\necho real\n", "binary"]);
  assert.ok(!names(dir.path).includes("absent") && names(dir.path).includes("rpmspec"));
});
