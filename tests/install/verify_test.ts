import assert from "node:assert/strict";
import { capabilitiesMatch } from "../../lib/install/verify/mod.ts";
import { needs, run, runProgram, tempDir } from "../support/mod.ts";

const SPEC = `Name: a
Version: 1
Release: 1
Summary: a
License: MIT
BuildArch: noarch
AutoReqProv: no
Requires: gone >= 2, (x or y), /bin/nope, /t/same, b
Requires(pre): pre-only
Requires(postun): postun-only
Requires(verify): verify-only
Requires(posttrans): pt-only
Requires(meta): meta-only
Recommends: weak
Conflicts: b < 5
%description
%package -n b
Summary: b
%description -n b
%package -n c
Summary: c
%description -n c
%install
mkdir -p %{buildroot}/t; cd %{buildroot}/t
for f in same size content mode owner time gone todir tolink tofifo conf doc mok ghost ghostgone nov caps lic nore excl art unknown; do echo hello > $f; done
seq 100000 > same
touch -d 2020-01-01 *
mkdir dir dirfile dirlink dirgone; echo x > dirlink/f; echo x >dirfile/f; ln -s same link; ln -s same linkfile; ln -s same linkdir
%files
%defattr(644,root,root,755)
%dir /t
/t/same
/t/size
/t/content
/t/mode
/t/owner
/t/time
/t/gone
/t/to*
/t/dir*
/t/link*
%config /t/conf
%config(noreplace) /t/nore
%doc /t/doc
%license /t/lic
%artifact /t/art
%config(missingok) /t/mok
%ghost /t/ghost
%ghost /t/ghostgone
%verify(not size mtime) /t/nov
/t/caps*
/t/excl
%attr(644,nosuch,nosuch) /t/unknown
%dev(c,1,3) /t/dev
%dev(c,1,3) /t/devfile
%files -n b
%files -n c
`;

const DAMAGE = `set -e; cd "$1/t"
for f in size conf nore doc lic art nov ghost; do echo more >> $f; done
touch -r content ../ref; echo HELLO > content; touch -r ../ref content
chmod 600 mode ghost; chown 7:8 owner; touch -d 2001-01-01 time dir
rm -r gone mok todir tolink tofifo dirfile dirgone link linkfile linkdir
mkdir todir linkdir; ln -s same tolink; mkfifo tofifo; echo > dirfile; mv dirlink real; ln -s real dirlink
ln -s size link; echo > linkfile
`;

Deno.test(
  "verifyrpm agrees with rpm on a damaged root",
  needs("rpm", "rpmbuild", "root"),
  async () => {
    // A container may not be allowed to make devices.
    using dir = tempDir({ "a.spec": SPEC.replaceAll(/^%dev.*\n/gm, "") });
    const build = ["-bb", "-D", `_topdir ${dir.path}`, dir.join("a.spec")];
    assert.equal((await runProgram("rpmbuild", build)).code, 0);
    const [a, b] = ["a", "b"].map((name) => dir.join(`RPMS/noarch/${name}-1-1.noarch.rpm`));
    const place = ["--root", dir.join("root"), "--dbpath", "/var/lib/rpm"];
    await runProgram("rpm", [...place, "-i", "--nodeps", "--excludepath", "/t/excl", a, b]);
    const clean = await run("verifyrpm", [...place, "-a", "--nodeps"]);
    assert.deepEqual([clean.code, clean.stdout, clean.stderr], [0, "", ""]);

    assert.equal((await runProgram("sh", ["-c", DAMAGE, "sh", dir.join("root")])).code, 0);
    // rpm looks for a package file inside the root.
    dir.write(`root${a}`, Deno.readFileSync(a));
    for (
      const flags of [
        ["-v", "a", "b"],
        ["--nosize", "--nomtime", "--nouser", "--nolinkto", "--noghost", "--noconfig", "a"],
        ["--nofiledigest", "--nomode", "--nogroup", "--nodeps", "-f", "/t/same"],
        ["-p", a],
      ]
    ) {
      const ours = await run("verifyrpm", [...place, ...flags]);
      assert.equal(ours.stdout, (await runProgram("rpm", [...place, "-V", ...flags])).stdout);
      assert.equal(ours.code, 1);
    }

    const [data] = JSON.parse((await run("verifyrpm", [...place, "--json", "-d", "a"])).stdout);
    assert.equal(data.ok, false);
    assert.deepEqual(data.files, [
      { path: "/t/doc", result: "S.5....T.", ok: false, flags: "d", state: "normal" },
    ]);
  },
);

Deno.test("capabilities are compared by meaning, and a strange text is unknown", () => {
  const stored = new Uint8Array(Uint32Array.of(0x2000001, 1 << 13 | 1, 0, 0, 0).buffer);
  assert.equal(capabilitiesMatch(stored, "cap_net_raw,cap_chown=ep"), true);
  assert.equal(capabilitiesMatch(stored, "= cap_chown+pe cap_net_raw+eip-i"), true);
  assert.equal(capabilitiesMatch(stored, "cap_net_raw,cap_chown=p"), false);
  assert.equal(capabilitiesMatch(stored, ""), false);
  assert.equal(capabilitiesMatch(new Uint8Array(), "cap_chown=p"), false);
  assert.equal(capabilitiesMatch(new Uint8Array(), "="), true);
  assert.equal(capabilitiesMatch(stored, "cap_future=p"), undefined);
});

Deno.test("verifyrpm refuses a selection together with package files", async () => {
  const { code, stderr } = await run("verifyrpm", ["-a", "-p", "x.rpm"]);
  assert.equal(code, 2);
  assert.match(stderr, /--all and --package/);
});
