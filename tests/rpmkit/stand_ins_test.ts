import assert from "node:assert/strict";
import { commands } from "../../cli/commands.ts";
import { givenFlags, VALUE_FLAGS } from "../../cli/rpmkit/given_flags.ts";
import { gpgHome } from "../support/gpg.ts";
import { needs, run, type RunOptions, runProgram, tempDir } from "../support/mod.ts";

const SPEC = `Name: hello
Version: 1.0
Release: 1
Summary: A greeting
License: MIT
BuildArch: noarch
Source0: https://example.org/hello-%{version}.txt
%description
Greets.
%install
mkdir -p %{buildroot}/opt/hello
echo hi >%{buildroot}/opt/hello/text
%files
/opt/hello
%changelog
`;
const PACKAGE = "RPMS/noarch/hello-1.0-1.noarch.rpm";

const as = (words: string[], options?: RunOptions) => run("rpmkit", ["as", ...words], options);

async function built() {
  const dir = tempDir({ "hello.spec": SPEC, "SOURCES/hello-1.0.txt": "", hello: "no package" });
  const words = ["rpmbuild", "-bb", "-D", `_topdir ${dir.path}`, "-D", "dist %{nil}", "hello.spec"];
  const { code, stderr } = await as(words, { cwd: dir.path });
  assert.equal(code, 0, stderr);
  return dir;
}

Deno.test("an option's value is never taken for a mode", async () => {
  assert.deepEqual([...givenFlags(["--qf", "-V", "-iE", "-q", "-Dq", "--", "-e"])], [
    ...["--qf", "-i", "-E", "-D"],
  ]);
  for (const name of ["qf", "verifyrpm", "checksig", "addsign", "installrpm", "evalspec"]) {
    for (const { long, short, value, optional } of (await commands[name]()).command.options) {
      for (const flag of value && !optional ? [`--${long}`, ...short ? [`-${short}`] : []] : []) {
        assert.ok(VALUE_FLAGS.includes(flag), flag);
      }
    }
  }
});

Deno.test("rpm's modes answer as the real ones do", needs("rpm", "rpmspec", "root"), async () => {
  using dir = await built();
  const options = { cwd: dir.path, stdin: "not a spec\n", env: { HOME: dir.path } };
  for (
    const line of [
      `rpm ROOT --initdb`,
      `rpm ROOT -qpil ${PACKAGE}`,
      `rpm ROOT -K --nosignature ${PACKAGE}`,
      `rpm ROOT -ivh --nodeps ${PACKAGE}`,
      `rpm ROOT -q hello absent`,
      `rpm ROOT -q --quiet hello`,
      `rpm ROOT -q --quiet absent`,
      `rpm ROOT -E %{?a}1 -qf /opt/hello/text --qf -V%{name}`,
      `rpm ROOT -q --whatprovides absent`,
      `rpm ROOT -qg absent`,
      `rpm ROOT -qf /etc/passwd`,
      `rpm ROOT -V absent`,
      `rpm ROOT -Va`,
      `rpm ROOT -e hello`,
      `rpm ROOT -qa`,
      `rpm --dbpath /db --eval %_dbpath -E %[1+2]`,
      `rpmspec -q --qf %{name}-%{version} hello.spec`,
      `rpmspec -P hello.spec -D buildroot=/b`,
      `rpmspec -D a=b -E %a`,
      `rpmbuild -D a=b --eval %a`,
      `rpm2cpio ${PACKAGE}`,
    ]
  ) {
    const words = (root: string) =>
      line.split(" ").flatMap((word) =>
        word === "ROOT" ? ["-r", dir.join(root), "--dbpath", "/db"] : word.replace("=", " ")
      );
    const [tool, ...rest] = words("real");
    // rpm fixes its build root itself, so only the lines before %install can agree.
    const seen = ({ code, stdout }: { code: number; stdout: string }) => [
      code,
      stdout.split("%install")[0],
    ];
    const [ours, real] = await Promise.all([
      as(words("ours"), options),
      runProgram(tool, rest, options),
    ]);
    assert.deepEqual(seen(ours), seen(real), `${line}\n${ours.stderr}${real.stderr}`);
  }
});

Deno.test("the stand-ins take their peers' command lines", async () => {
  using dir = await built();
  const options = { cwd: dir.path, env: { HOME: dir.path }, stdin: "b-10-1\nb-9-1\n" };
  for (
    const [line, code, output] of [
      [`rpm --version`, 0, /^RPM version \d+\.\d+\.\d+\n$/],
      [`rpm --showrc`, 0, /^ARCHITECTURE AND OS/],
      [`rpm --help`, 0, /rpm -V/],
      [`rpm -Uvh ${PACKAGE}`, 2, /--root/],
      [`rpm -pl ${PACKAGE}`, 2, /Choose a mode/],
      [`rpm -qe hello`, 2, /Unknown option -e/],
      [`rpmspec -E %name hello.spec`, 2, /No mode takes/],
      [`rpmls ${PACKAGE}`, 0, /^drwxr-xr-x {2}\/opt\/hello\n-rw-r--r-- {2}\/opt\/hello\/text\n$/],
      [`rpmls -l ${PACKAGE}`, 0, /^drwxr-xr-x {2}root {5}root {5}\/opt\/hello\n/],
      [`spectool -l hello.spec`, 0, /^Source0: https:\/\/example.org\/hello-1.0.txt\n$/],
      [`rpmdev-sort`, 0, /^b-9-1\nb-10-1\n$/],
      [`rpmdev-bumpspec -u Packager --stdout hello.spec`, 0, /^Release: 2$/m],
      [`rpmdev-newspec -o - foo`, 0, /^Name: +foo$/m],
      [`rpmdev-setuptree`, 0, /rpmbuild\/SPECS/],
    ] as const
  ) {
    const result = await as(line.split(" "), options);
    assert.equal(result.code, code, `${line}\n${result.stderr}`);
    assert.match(result.stdout || result.stderr, output, line);
  }
});

Deno.test(
  "rpm -K trusts what rpm --import took, with or without a root",
  needs("gpg"),
  async () => {
    using dir = await built();
    await using gpg = gpgHome();
    const key = await gpg.generate("ed25519");
    dir.write("key.asc", await gpg.armoured(key));
    const options = { cwd: dir.path, env: { HOME: dir.path, GNUPGHOME: gpg.dir.path } };
    const rpm = async (...words: string[]) => (await as(["rpm", ...words], options)).code;
    assert.equal(await rpm("--addsign", "-D", `_gpg_name ${key}`, PACKAGE), 0);
    assert.equal(await rpm("-K", PACKAGE), 1);
    assert.equal(await rpm("-r", dir.join("root"), "-D", "_dbpath /db", "--import", "key.asc"), 0);
    assert.equal(await rpm("-r", dir.join("root"), "--dbpath", "/db", "-K", PACKAGE), 0);
    assert.equal(await rpm("--import", "key.asc"), 0);
    assert.equal(await rpm("-K", PACKAGE), 0);
  },
);
