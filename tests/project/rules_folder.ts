/** The folder in which the rules are tried. Each call gets one of its own. */
import assert from "node:assert/strict";
import { commandLine, run, runProgram, tempDir } from "../support/mod.ts";

const spec = (name: string, release = "1", more = "") =>
  `Name: ${name}
Version: 1
Release: ${release}
Summary: The ${name} package.
License: MIT
URL: https://example.org/
BuildArch: noarch
${more}
%description
A package to try commands on.

%install
mkdir -p %{buildroot}/opt
echo ${name} >%{buildroot}/opt/${name}

%files
/opt/${name}

%changelog
* Mon Jan 06 2025 Packager <packager@example.org> - 1-1
- First package, with %{name} unescaped
`;

const SITE = "wheel/usr/lib/python3.13/site-packages";

async function makeFiles() {
  const { generateKey } = await import("openpgp");
  const files: Record<string, string | Uint8Array> = {
    "auto.spec": spec("alpha", "%autorelease", "Source0: %{url}alpha.txt\n"),
    "beta-source.spec": spec("beta", "1", "Source0: %{url}beta.txt\n"),
    "bad": new Uint8Array([0xed, 0xab, 0xee, 0xdb, 0, 1, 2, 0xff]),
    "key.asc": (await generateKey({ userIDs: [{ email: "packager@example.org" }] })).privateKey,
    "sources": "",
    ".rpmmacros": "%kept 1\n",
    [`${SITE}/alpha.py`]: "",
    [`${SITE}/alpha-1.dist-info/METADATA`]: "Name: alpha\nVersion: 1\n",
    [`${SITE}/alpha-1.dist-info/RECORD`]: "alpha.py,,\nalpha-1.dist-info/METADATA,,\n",
  };
  for (const name of ["alpha", "beta"]) {
    files[`${name}.spec`] = spec(name);
    files[`${name}.txt`] = files[`image/opt/${name}`] = `${name}\n`;
    using dir = tempDir(files);
    const built = await run("buildrpm", ["-bb", "--nodeps", "--json", `${name}.spec`], {
      cwd: dir.path,
      env: { HOME: dir.path },
    });
    assert.equal(built.code, 0, built.stderr);
    files[`${name}.rpm`] = Deno.readFileSync(JSON.parse(built.stdout)[0].packages[0]);
  }
  return files;
}

let made: ReturnType<typeof makeFiles> | undefined;

/** The files that every folder starts with. */
export const startingFiles = () => made ??= makeFiles();

export interface CallOptions {
  /** The file that is piped in. */
  stdin?: string;
  /** A shell script that runs the command, which it has as `"$@"` and as `$LINE`. */
  shell?: string;
  before?(dir: ReturnType<typeof tempDir>): void;
  after?(dir: ReturnType<typeof tempDir>): void;
}

/** Runs a command in a fresh folder, with `NO_COLOR` unset. No call may show a stack trace. */
export async function call(name: string, args: string[], options: CallOptions = {}) {
  const files = await startingFiles();
  using dir = tempDir(files);
  Deno.mkdirSync(dir.join("empty"));
  options.before?.(dir);
  const line = [...commandLine(name), ...args];
  const script = `unset NO_COLOR; ${options.shell ?? 'exec "$@"'}`;
  const result = await runProgram("sh", ["-c", script, "sh", ...line], {
    cwd: dir.path,
    stdin: options.stdin && files[options.stdin],
    env: {
      HOME: dir.path,
      TERM: "xterm",
      LINE: line.map((word) => `'${word.replaceAll("'", `'\\''`)}'`).join(" "),
      RPM_PACKAGER: "Packager <packager@example.org>",
      SOURCE_DATE_EPOCH: "1750000000",
    },
  });
  const [stdout, stderr] = [result.stdout, result.stderr].map((it) => it.replaceAll(dir.path, "~"));
  assert.doesNotMatch(stderr, /^\s+at .*:\d+|Uncaught|TypeError|panicked/m);
  options.after?.(dir);
  return { code: result.code, stdout, stderr };
}
