import assert from "node:assert/strict";
import { collectFiles } from "../../lib/build/files/mod.ts";
import { filesOf } from "../../lib/header/mod.ts";
import { loadMacros } from "../../lib/macro/mod.ts";
import { openSource, readPackage } from "../../lib/package/mod.ts";
import { filesLine } from "../../lib/python/mod.ts";
import { evaluateSpec, SpecText } from "../../lib/spec/mod.ts";
import { needs, runProgram, tempDir } from "../support/mod.ts";

const INSTALL = `umask 022
mkdir -p sub; echo r > README; chmod 600 README; ln -sf README LINK; echo x > sub/x
mkdir -p "$RPM_BUILD_ROOT"; cd "$RPM_BUILD_ROOT"; mkdir -p a/d usr/share/man/man1
echo 1 > a/f; echo 2 > a/d/g; ln a/f a/same; ln -s d a/l; touch a/.h usr/share/man/man1/t.1`;

const LENIENT = "%define _unpackaged_files_terminate_build 0";

const specOf = (files: string, head = LENIENT) =>
  `Name: t\nVersion: 1\nRelease: 1\nSummary: s\nLicense: MIT\nAutoReqProv: no\n${head}
%description\n%install\n${INSTALL}\n%files${files.startsWith("-f") ? " " : "\n"}${files}\n`;

async function collect(files: string, head?: string, extra: Record<string, string> = {}) {
  // The brackets show that the folders themselves are never read as globs.
  using dir = tempDir({ "b[1]/.keep": "" });
  for (const [name, text] of Object.entries(extra)) dir.write(`b[1]/${name}`, text);
  const [buildDir, buildRoot] = [dir.join("b[1]"), dir.join("b[1]/root")];
  await runProgram("sh", ["-ec", INSTALL], { cwd: buildDir, env: { RPM_BUILD_ROOT: buildRoot } });
  const macros = await loadMacros({ distro: "none", env: {} });
  const spec = await evaluateSpec(
    await SpecText.read(dir.write("t.spec", specOf(files, head))),
    macros,
  );
  const warnings: string[] = [];
  const all = await collectFiles(spec, { buildRoot, buildDir, warn: (m) => warnings.push(m) });
  return { all, files: all[0].files, paths: all[0].files.map(({ path }) => path), warnings };
}

const show = (f) =>
  [f.path, f.mode.toString(8), f.size, `${f.user}:${f.group}`, f.flags, f.verifyFlags.toString(16)]
    .concat(f.lang, f.linkTo, f.caps, f.rdev || "").filter((field) => field !== "").join(" ");

const SECTIONS = [
  "%defattr(640,u,g,750)\n%lang(fr,de) %config /a\n%attr(600,-,x) %lang(en) %verify(mode) /a/f",
  "%attr(600,x,x) /a/f\n%defattr(644,u,u)\n/a\n%doc /a/d/g\n%attr(700,-,-) /a/l",
  "%defattr(600,u,u)\n/a/f\n%defattr(-,-,-)\n/a/f\n%attr(700,x,x) /a/.h\n%attr(-,y,-) /a/.h",
  "%ghost /a/f\n%ghost /a/l\n%ghost %attr(600,-,-) /a/no\n%ghost %dir %attr(700,-,-) /a/nd",
  "%dev(c,1,3) %attr(660,-,-) /a/null\n%caps(cap_net_raw=p) /a/f",
  "%defattr(644,u,g,750)\n%attr(700,x,-) %lang(de) %doc README sub LINK\n%license README",
  "%doc sub/* READ?E\n%readme /a/f\n/usr/share/man",
  "%docdir /a/d\n/a/*\n%exclude /a/no\n%exclude /a/l\n%missingok %artifact /a/.h",
  "%doc /a/\n%exclude %dir /a/d\n# a comment\n%dir /",
  "%license %config(noreplace missingok) /a/d\n%verify(not owner,caps link) /a/l/g",
  "%defverify(not size)\n/a/{f,no,{d,l}}\n%lang(de) %lang(at) /a/[r-t]am?",
  "%lang(de) %verify(mode) /a/f\n/a/f\n//a/d//g",
];

Deno.test("%files gives the files that rpmbuild gives", needs("rpmbuild"), async () => {
  for (const section of SECTIONS) {
    using dir = tempDir({ "t.spec": specOf(section) });
    const { code, stdout, stderr } = await runProgram("rpmbuild", [
      ...["-bb", "-D", `_topdir ${dir.path}`, "-D", "__os_install_post %{nil}"],
      ...["--dbpath", dir.join("db"), dir.join("t.spec")],
    ]);
    assert.equal(code, 0, stderr);
    const reader = await openSource(/^Wrote: (.*)/m.exec(stdout)![1]);
    const theirs = filesOf((await readPackage(reader)).header);
    await reader.close();
    assert.deepEqual((await collect(section)).files.map(show), theirs.map(show), section);
  }
});

Deno.test("directives set modes, owners, flags and checks", async () => {
  const { files } = await collect(`%defattr(640,u,g,750)
%config(noreplace) %verify(not size) /a/d
%attr(4755,-,x) %lang(fr,de) /a/f
%ghost /a/log
%dev(b,8,1) /a/disk
%license README
/usr/share/man/man1/*`);
  assert.deepEqual(files.map(show), [
    "/a/d 40750 0 u:g 16 fffffffd",
    "/a/d/g 100640 2 u:g 17 fffffffd",
    "/a/disk 60640 0 u:g 0 ffffffff 2049",
    "/a/f 104755 2 u:x 0 ffffffff de|fr",
    "/a/log 100640 0 u:g 64 ffffffd8",
    "/usr/share/licenses/t-1 40750 0 u:g 0 ffffffff",
    "/usr/share/licenses/t-1/README 100640 2 u:g 128 ffffffff",
    "/usr/share/man/man1/t.1 100640 0 u:g 2 ffffffff",
  ]);
});

Deno.test("hard links share a key, and duplicates are merged with a warning", async () => {
  const { files: [f, same], warnings } = await collect("/a/f\n/a/same\n/a/f");
  assert.ok(f.linkKey);
  assert.equal(f.linkKey, same.linkKey);
  assert.equal(warnings[0], "File listed twice: /a/f");
});

Deno.test("savefiles' lines name exactly their files, in byte order", async () => {
  const names = ["a b", 'a"b', "a%{name}", "a'b", "a*", "a[1]", "a\\b", "a{b,c}", "ａ", "😀"];
  const list = names.map((name) => filesLine({ path: `/o/${name}` }));
  list.push(filesLine({ path: "/o/z [x]", glob: "{,.opt-?}.pyc" }), "# %{error:no}");
  const present = [...names, "ab", "a1", "z [x].pyc", "z [x].opt-1.pyc"];
  const { paths } = await collect("-f list", LENIENT, {
    list: list.join("\r\n"),
    ...Object.fromEntries(present.map((name) => [`root/o/${name}`, ""])),
  });
  const expected = names.toSpliced(-2, 0, "z [x].opt-1.pyc", "z [x].pyc");
  assert.deepEqual(paths, expected.map((name) => `/o/${name}`));
});

Deno.test("lists are expanded, but for %license", async () => {
  const { files } = await collect("-f one -f two", LENIENT, {
    one: "%license /a/f\n",
    two: "%{_mandir}/man1/%{lua:print('t')}.1",
  });
  assert.deepEqual(files.map(({ flags }) => flags), [128, 2]);
  await assert.rejects(collect("-f none"), /Cannot|No such/);
  await assert.rejects(collect("-f one", LENIENT, { one: "" }), /Empty %files file/);
});

Deno.test("RemovePathPostfixes renames files", async () => {
  assert.deepEqual((await collect("/a/same", `${LENIENT}\nRemovePathPostfixes: .x:me`)).paths, [
    "/a/sa",
  ]);
});

Deno.test("every unpackaged file is listed, and none that a package takes or excludes", async () => {
  const section = "/a/d\n%exclude /a/l\n%package x\nSummary: x\n%description x\n%files x\n/usr";
  await assert.rejects(collect(section, ""), {
    message: "Installed (but unpackaged) file(s) found:\n   /a/.h\n   /a/f\n   /a/same",
  });
});

Deno.test("one error names every bad line and missing file", async () => {
  const faults = {
    "/a/no": "File not found: .*/root/a/no ",
    "/a/no*": "File not found: .*/a/no\\* ",
    '"/a/*"': "File not found: .*/a/\\* ",
    "/../README": "File not found: .*/root/README ",
    "%dir /a/nd": "Directory not found",
    "%dir /a/f": "Not a directory",
    "%doc NEWS": "File not found: .*/NEWS",
    "%license .": "holds the build root",
    "a/f": 'must begin with "/"',
    "/a/f /a/d": "More than one file",
    "%doc README /a/f": "their own lines",
    "%doc %license README": "%license alone",
    "%exclude %doc sub": "alone: %exclude",
    '"/a/f': "Missing quote",
    "%attr(644,root /a/f": "Missing '\\)'",
    "%attr /a/f": "Missing '\\('",
    "%attr(644,root) /a/f": "Bad %attr",
    "%attr(999,-,-) /a/f": "Bad mode",
    "%verify(colour) /a/f": "Invalid %verify token",
    "%config(keep) /a/f": "Invalid %config token",
    "%caps(raw) /a/f": "Invalid capability",
    "%dev(x,1,1) /a/x": "Bad %dev",
    "%nonesuch /a/f": "neither a directive",
    [`/${"{a,b}".repeat(17)}`]: "over 65536 names",
  };
  await assert.rejects(collect(Object.keys(faults).join("\n")), ({ message }) => {
    for (const fault of Object.values(faults)) assert.match(message, new RegExp(fault));
    return message.split("\n").length === Object.keys(faults).length;
  });
});

Deno.test("a missing document can be let pass, and a missing licence cannot", async () => {
  const head = `${LENIENT}\n%define _missing_doc_files_terminate_build 0`;
  const { paths, warnings } = await collect("%doc NEWS sub/. READ{ME,NOT}", head);
  const names = paths.map((path) => path.replace("/usr/share/doc/", ""));
  assert.deepEqual(names, ["t-1", "t-1/README", "t-1/sub", "t-1/sub/x"]);
  assert.match(warnings[0], /File not found: .*NEWS/);
  await assert.rejects(collect("%license COPYING", head), /File not found: .*COPYING/);
});
