import assert from "node:assert/strict";
import { run, tempDir } from "../support/mod.ts";

const SPEC = `Name: same
Version: 1
Release: 1
Summary: The same every time
License: MIT
BuildArch: noarch
Source0: data.txt
%description
The same.
%install
mkdir -p %{buildroot}/opt/same
cp %{SOURCE0} %{buildroot}/opt/same/a
chmod 644 %{buildroot}/opt/same/a
ln %{buildroot}/opt/same/a %{buildroot}/opt/same/b
echo 'echo %%{name}' > post.sh
%post -f post.sh
true
%triggerin -e -- tap
echo in
%files
%attr(-,bin,root) %config /opt/same/a
%attr(-,bin,root) %caps(cap_net_raw=ep) /opt/same/b
`;
const PACKAGES = ["SRPMS/same-1-1.src.rpm", "RPMS/noarch/same-1-1.noarch.rpm"];

async function build(dir, mode, ...more) {
  Deno.chmodSync(dir.write("SOURCES/data.txt", "data\n"), mode);
  const args = ["-ba", "--nodeps", "--distro", "none", "--define", `_topdir ${dir.path}`, ...more];
  const env = { SOURCE_DATE_EPOCH: "1500000000" };
  const { code, stderr } = await run("buildrpm", [...args, dir.write("same.spec", SPEC)], { env });
  assert.equal(code, 0, stderr);
  return PACKAGES.map((name) => Deno.readFileSync(dir.join(name)));
}

for (const format of [4, 6]) {
  Deno.test(`two v${format} builds in different folders give the same bytes`, async () => {
    using one = tempDir();
    using other = tempDir();
    const define = ["--define", `_rpmformat ${format}`];
    const [first, second] = await Promise.all([
      build(one, 0o644, ...define),
      build(other, 0o664, ...define),
    ]);
    assert.deepEqual(first, second);
    assert.equal(first[1][4], format === 6 ? 4 : 3);
    const query =
      "%{buildtime} %{buildhost}[ %{filemtimes}]\n%{postin}%{triggerscripts} %{triggerscriptflags}\n[%{requirename} ]";
    const { stdout } = await run("qf", ["--qf", query, one.join(PACKAGES[1])]);
    const lines = stdout.split("\n");
    assert.deepEqual(lines.slice(0, 4), [
      "1500000000 localhost 1500000000 1500000000",
      "true",
      "echo same",
      "echo in 1",
    ]);
    assert.match(
      lines[4],
      /config\(same\) .*rpmlib\(FileCaps\).*rpmlib\(ScriptletExpansion\) user\(bin\)/,
    );
  });
}
