import assert from "node:assert/strict";
import { needs, run, runProgram, tempDir } from "../support/mod.ts";

const SPEC = `Name: s
Version: 1
Release: 1
Summary: s
License: MIT
BuildArch: noarch
%description
%verifyscript -p <lua>
io.write("checking " .. arg[2] .. "\\n")
if not posix.stat("/healthy") then error("unwell") end
%files
`;

Deno.test(
  "%verifyscript runs inside the root and decides the status",
  needs("rpmbuild"),
  async () => {
    using dir = tempDir({ "s.spec": SPEC, "root/other": "" });
    await runProgram("rpmbuild", ["-bb", "-D", `_topdir ${dir.path}`, dir.join("s.spec")]);
    const file = dir.join("RPMS/noarch/s-1-1.noarch.rpm");
    const verify = (...flags: string[]) =>
      run("verifyrpm", ["--root", dir.join("root"), "--nodeps", "-p", file, ...flags]);

    const failed = await verify("--json");
    assert.deepEqual([failed.code, JSON.parse(failed.stdout)[0].script], [1, "failed"]);
    assert.match(failed.stderr, /unwell/);
    const skipped = await verify("--noscripts");
    assert.deepEqual([skipped.code, skipped.stdout], [0, ""]);
    dir.write("root/healthy", "");
    const passed = await verify();
    assert.deepEqual([passed.code, passed.stdout], [0, "checking 1\n"]);
  },
);
