import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { needs, tempDir } from "../support/mod.ts";
import { httpServer } from "../support/servers.ts";
import { runShell } from "../support/shell.ts";
import { readProjectFile } from "./tree.ts";

const recipes = new Map(
  readProjectFile("docs/recipes.md").split(/^## /m).slice(1).map((section) => [
    section.split("\n")[0],
    [...section.matchAll(/^```.*\n([^]*?)^```/gm)].map((block) => block[1]).join(""),
  ]),
);
const tested: string[] = [];
const env = { RPM_PACKAGER: "Packager <packager@example.org>", SOURCE_DATE_EPOCH: "1750000000" };

/** Tests the recipe under a heading. `follow` runs it, checks its status and gives its output. */
function recipe(title: string, programs: string[], test) {
  tested.push(title);
  Deno.test(`recipe: ${title}`, needs("bash", ...programs), async () => {
    using dir = tempDir();
    await test(dir, async (status = 0) => {
      const { code, stdout, stderr } = await runShell(recipes.get(title), { cwd: dir.path, env });
      assert.equal(code, status, stdout + stderr);
      return stdout + (status ? stderr : "");
    });
  });
}

const spec = (name: string, url: string, more = "") =>
  `Name:           ${name}
Version:        1.0
Release:        3%{?dist}
Summary:        A greeting
License:        MIT
URL:            ${url}
Source0:        ${url}/%{name}-%{version}.tar.gz
${more}
%description
It greets.

%prep
%autosetup

%build

%install

%check

%files

%changelog
* Mon Mar 03 2025 Packager <packager@example.org> - 1.0-3
- First package
`;

const checksum = (name: string, data: string) =>
  `SHA512 (${name}) = ${createHash("sha512").update(data).digest("hex")}\n`;

recipe("Update to a new version", [], async (dir, follow) => {
  await using server = await httpServer({ "/hello-2.0.tar.gz": "new" });
  dir.write("hello.spec", spec("hello", server.url, "Patch0:         fix-greeting.patch\n"));
  dir.write("sources", checksum("hello-1.0.tar.gz", "old"));
  await follow();
  const updated = dir.read("hello.spec");
  assert.match(updated, /^Version: +2\.0\nRelease: +1%/m);
  assert.match(updated, / - 2\.0-1\n- Update to 2\.0\n/);
  assert.doesNotMatch(updated, /fix-greeting/);
  assert.equal(dir.read("hello-2.0.tar.gz"), "new");
  assert.equal(dir.read("sources"), checksum("hello-2.0.tar.gz", "new"));
  await follow();
  assert.equal(dir.read("hello.spec"), updated);
});

recipe("Rebuild everything that uses a library", ["awk"], async (dir, follow) => {
  const needing = {
    plain: "BuildRequires: libgreet-devel >= 2\n",
    macro: "%global lib greet\nBuildRequires: (lib%{lib}-devel or other)\n",
    skipped: "%if 0\nBuildRequires: libgreet-devel\n%endif\n",
    similar: "BuildRequires: libgreet-devel-docs\n",
  };
  for (const [name, lines] of Object.entries(needing)) {
    dir.write(`specs/${name}/${name}.spec`, spec(name, "https://example.org", lines));
  }
  assert.match(await follow(), /^macro-1\.0-4\S*\nplain-1\.0-4\S*\n$/);
  assert.deepEqual(
    Object.keys(needing).filter((name) =>
      dir.read(`specs/${name}/${name}.spec`).includes("Rebuild")
    ),
    ["plain", "macro"],
  );
});

recipe("Package a Python project", [], async (dir, follow) => {
  dir.write("demo/demo/__init__.py", "");
  dir.write("demo/LICENSE", "Terms\n");
  dir.write(
    "demo/pyproject.toml",
    `[build-system]
requires = ["flit_core"]
build-backend = "flit_core.buildapi"
[project]
name = "demo"
version = "1.2"
description = "A demonstration"
license = "MIT"
dependencies = ["click>=8"]
optional-dependencies.test = ["pytest"]
`,
  );
  assert.match(await follow(), /python-demo\.spec:\d+:\d+: .*FIXME/s);
  const lines = dir.read("python-demo.spec").replace(/ +/g, " ").split("\n");
  for (const name of ["python3dist(flit-core)", "python3dist(click) >= 8", "python3dist(pytest)"]) {
    assert.equal(lines.filter((line) => line === `BuildRequires: ${name}`).length, 1, name);
  }
});

recipe("Check a change in CI", ["git"], async (dir, follow) => {
  await using server = await httpServer({ "/a-1.0.tar.gz": "a", "/b-1.0.tar.gz": "b" });
  const shell = async (script: string) => {
    const { code, stderr } = await runShell(script, { cwd: dir.path, env });
    assert.equal(code, 0, stderr);
  };
  const addPackage = (name: string) => {
    dir.write(`${name}/${name}.spec`, spec(name, server.url));
    dir.write(`${name}/sources`, checksum(`${name}-1.0.tar.gz`, name));
  };
  addPackage("a");
  await shell(`git init -q; git add .
    git -c user.name=Packager -c user.email=packager@example.org commit -qm Start
    git update-ref refs/remotes/origin/main HEAD`);

  dir.write("a/a.spec", spec("a", server.url, "BuildRequires:  make\n"));
  assert.match(await follow(3), /is not satisfied/);
  addPackage("b");
  await shell("bumpspec a/a.spec; git add b");
  assert.match(await follow(), /is satisfied[^]*OK: b\/b-1\.0\.tar\.gz/);
  dir.write("a/sources", checksum("a-1.0.tar.gz", "other"));
  assert.match(await follow(1), /getsources: .*a-1\.0\.tar\.gz/);
  dir.write("a/a.spec", dir.read("a/a.spec").replace("%autosetup", "%setup -q\n%patch0"));
  assert.match(await follow(1), /a\/a\.spec:\d+.*error/);
});

Deno.test("every recipe has a test", () => assert.deepEqual([...recipes.keys()], tested));
