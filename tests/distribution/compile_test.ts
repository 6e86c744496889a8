import assert from "node:assert/strict";
import { commands } from "../../cli/commands.ts";
import { denoFlags } from "../../scripts/deno_flags.ts";
import { RUN_FLAGS } from "../../scripts/package/launcher.ts";
import { fixture, needs, ROOT, runProgram, tempDir } from "../support/mod.ts";
import { must } from "./checkout.ts";

const SPEC = `Name: tiny
Version: %{lua: print(2 - 1)}
Release: 1
Summary: A small package
License: MIT
BuildArch: noarch
%description
A small package.
%install
mkdir -p %{buildroot}/opt
"$RPMKIT" evalspec -E '%%{lua: print(6 * 7)}' >%{buildroot}/opt/answer
%files
/opt/answer
`;
const RPM = "top/RPMS/noarch/tiny-1-1.noarch.rpm";

/** Real work for each command, in order, and what it must print. */
const SESSION: [script: string, output: RegExp][] = [
  ["rpmkit setuptree --topdir top; ls top", /SPECS/],
  ["rpmkit newspec -t cmake -o - foo", /%cmake_build/],
  ["rpmkit evalspec --distro fedora-43 -E %dist", /^\.fc43/],
  ["rpmkit qf --jobs 2 --srpm --qf '%{version}' $(yes tiny.spec | head -300)", /^1{300}$/],
  ["rpmkit bumpspec --diff -u 'P <p@example.org>' hello.spec || test $? = 1", /^\+Release: +4/m],
  ["rpmkit editspec --set License=Nonsense <hello.spec | tee bad.spec", /^License: +Nonsense/m],
  ["rpmkit lintspec bad.spec || true", /Nonsense/],
  ["rpmkit getsources hello.spec", /hello-1\.0\.tar\.gz/],
  ["rpmkit vercmp --newest 1.9 1.10", /^1\.10\n$/],
  ["rpmkit buildreqs -N --python-version 3.13 <<<'six>=1.2'", /dist\(six\) >= 1\.2/],
  ["rpmkit savefiles --buildroot wheel tiny", /site-packages\/tiny\.py/],
  ["rpmkit pyprojectmacros", /%pyproject_wheel/],
  ['rpmkit buildrpm -bb -D "_topdir $PWD/top" -D "_tmppath $PWD" tiny.spec 2>&1', /Wrote: /],
  [`rpmkit unpackrpm --tar ${RPM} | tar -xO`, /^42\n$/],
  [`rpmkit addsign --key-file secret.asc ${RPM}; echo done`, /done/],
  [`rpmkit checksig --keyring public.asc ${RPM}`, /digests signatures OK/],
  [`mkdir root; rpmkit installrpm -i --root "$PWD/root" ${RPM}; cat root/opt/answer`, /^42\n$/],
  ['rm root/opt/answer; rpmkit verifyrpm --root "$PWD/root" -a || true', /missing.*answer/],
  ["rpmkit publish --dump -w LOCAL_INSTALL_DIRECTORY=repo", /LOCAL_INSTALL_DIRECTORY.*repo/],
  ["mkdir bin; rpmkit link bin >&2; bin/vercmp --newest 1 2", /^2\n$/],
];

async function workFiles() {
  const { generateKey } = await import("openpgp");
  const keys = await generateKey({ userIDs: [{ email: "packager@example.org" }] });
  const site = "wheel/usr/lib/python3.13/site-packages";
  return {
    "tiny.spec": SPEC,
    "hello.spec": Deno.readFileSync(fixture("hello.spec")),
    "secret.asc": keys.privateKey,
    "public.asc": keys.publicKey,
    [`${site}/tiny.py`]: "",
    [`${site}/tiny-1.dist-info/METADATA`]: "Metadata-Version: 2.1\nName: tiny\nVersion: 1\n",
    [`${site}/tiny-1.dist-info/RECORD`]:
      "tiny.py,,\ntiny-1.dist-info/METADATA,,\ntiny-1.dist-info/RECORD,,\n",
  };
}

const compile = (args: string[]) =>
  runProgram(Deno.execPath(), ["run", "-A", ...denoFlags(), "scripts/compile.ts", ...args], {
    cwd: ROOT,
    // Deno itself stands in for the runtime, which is a download. The result does not run.
    env: { DENORT_BIN: Deno.execPath(), RPMKIT_DENO_FLAGS: denoFlags().join(" ") },
  });

Deno.test("compile refuses an unknown target", async () => {
  const { code, stderr } = await compile(["sparc"]);
  assert.equal(code, 2);
  assert.match(stderr, /Unknown target sparc/);
});

Deno.test("the compile session has work for every command", () => {
  const unused = Object.keys(commands).filter((name) =>
    !SESSION.some(([script]) => script.includes(`rpmkit ${name}`))
  );
  assert.deepEqual(unused, []);
});

Deno.test("compile embeds an input that needs nothing else", needs("unshare"), async (t) => {
  using out = tempDir();
  const { code, stdout, stderr } = await compile(["--out", out.path]);
  assert.equal(code, 0, stderr);
  assert.equal(stdout, `${out.join(Deno.build.target, "rpmkit")}\n`);
  assert.doesNotMatch(stderr, /node_modules/);
  assert.match(out.read(`${Deno.build.target}/NOTICES`), /^openpgp /m);
  for (const { name } of Deno.readDirSync(out.join("input"))) {
    assert.ok(stderr.includes(name), `${name} is not embedded`);
  }

  // The input sees what it would in a binary, so that it starts itself as a binary does.
  const rpmkit = out.join("bin/rpmkit");
  const preload = out.write(
    "standalone.js",
    `Object.defineProperties(Deno, {
      build: { value: { ...Deno.build, standalone: true } },
      execPath: { value: () => ${JSON.stringify(rpmkit)} },
    });`,
  );
  const start = [Deno.execPath(), "run", ...RUN_FLAGS, "--no-remote", "--preload", preload];
  const words = [...start, out.join("input/rpmkit.js")].map((word) => `'${word}'`).join(" ");
  Deno.chmodSync(out.write("bin/rpmkit", `#!/bin/sh\nexec ${words} "$@"\n`), 0o755);

  using work = tempDir(await workFiles());
  const env = { PATH: `${out.join("bin")}:/usr/bin:/bin`, DENO_DIR: out.join("cache") };
  for (const [script, output] of SESSION) {
    await t.step(script, async () => {
      const args = ["-n", "bash", "-ec", script];
      assert.match(await must("unshare", args, { cwd: work.path, env }), output);
    });
  }
});
