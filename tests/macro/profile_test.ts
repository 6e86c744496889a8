import assert from "node:assert/strict";
import { hasUnknown, loadMacros } from "../../lib/macro/mod.ts";

const fedora = await loadMacros({ distro: "fedora-44", target: "x86_64", env: {} });

function expand(text, ...definitions) {
  const layer = fedora.layer();
  for (const definition of ["name demo", "version 1.2", ...definitions]) layer.define(definition);
  return layer.expand(text);
}

const GITHUB = "forgeurl https://github.com/o/r";
const FORGE = "%{forgemeta}%forgesource %dist";

for (
  const [text, definitions, wanted] of [
    ["%{autorelease} %{autorelease -p -b 5 -e x -s y -n}", [], "1.fc44 0.5.x.y"],
    [
      "%{R_rpm_version 1.2-3} %cran_source",
      ["name R-a.b"],
      "1.2.3 https://cran.r-project.org/package=a.b&version=1.2-3#/a.b_1.2-3.tar.gz",
    ],
    [
      "%gnome_major_version %gnome_major_minor_version %gnome_tarball_version",
      ["version 4.20~rc.1"],
      "4 4.20 4.20.rc.1",
    ],
    ["%{py3_dist A_b.c}", [], "python3dist(a-b-c) "],
    [
      "%pypi_source",
      ["version 2~b1"],
      "https://files.pythonhosted.org/packages/source/d/demo/demo-2b1.tar.gz",
    ],
    ["%{crates_source a 1~b}", [], "https://crates.io/api/v1/crates/a/1-b/download#/a-1-b.crate"],
    [FORGE, [GITHUB], "https://github.com/o/r/archive/v1.2/r-1.2.tar.gz .fc44"],
    [
      FORGE,
      ["forgeurl https://gitlab.com/o/r", "commit 0123456789", "date 20200101"],
      "https://gitlab.com/o/r/-/archive/0123456789/r-0123456789.tar.bz2 .20200101git0123456.fc44",
    ],
    ["%{forgemeta}%{forgeversion} %dist", [GITHUB, "branch next"], "1.2^gitnext .fc44"],
    [
      "%{gorpmname gopkg.in/yaml.v2} %{gorpmname -L github.com/a/go-b/v3}",
      [],
      "golang-gopkg-yaml-2 golang-github-a-b3",
    ],
    ["%{fontrpmname Ab_De.f-Font}", [], "ab-de-f-fonts"],
  ]
) {
  Deno.test(`Fedora: ${text} ${definitions}`, () => {
    assert.equal(expand(text, ...definitions), wanted);
  });
}

Deno.test("an unknown input gives an unknown result", () => {
  const program = "%(git describe)";
  assert.ok(hasUnknown(expand("%{forgemeta}%dist", GITHUB, `commit ${program}`)));
  assert.ok(hasUnknown(expand("%{forgemeta}%forgesource", `forgeurl ${program}`)));
  assert.ok(hasUnknown(expand(`%{py_dist_name ${program}}`)));
  assert.ok(hasUnknown(expand(`%{bcond a ${program}}%{with a}`)));
});

Deno.test("%autopatch picks patches by range or by number", () => {
  const layer = fedora.layer();
  layer.luaGlobals.set("patches", ["/s/a", "/s/b", "/s/c"]);
  layer.luaGlobals.set("patch_nums", [1, 5, 9]);
  const applied = (text) => layer.expand(text).match(/(?<=\/s\/)\w/g).join("");
  assert.equal(applied("%autopatch -p1"), "abc");
  assert.equal(applied("%autopatch -m 2 -M 5"), "b");
  assert.equal(applied("%autopatch 9 1"), "ca");
  assert.throws(() => applied("%autopatch 2"), /not declared/);
});

Deno.test("the first font names the source package, on every pass over the spec", () => {
  const text = expand("%fontpkg -a", "foundry Ab", "fontfamily AbSerif Bold", "fontfamily1 Mono");
  assert.deepEqual(
    text.match(/^(Name:|%package).*/gm),
    ["Name: ab-serif-fonts", "%package -n ab-mono-fonts"],
  );
});

Deno.test("a tag made of a version that comes later is no snapshot", () => {
  const layer = fedora.layer();
  for (const definition of [GITHUB, "tag v%{version}"]) layer.define(definition);
  assert.equal(layer.expand("%{forgemeta}%dist"), ".fc44");
});

Deno.test("a spec can add to the linker's flags", () => {
  assert.match(
    expand("%global build_ldflags %{build_ldflags} -lm\n%build_ldflags"),
    /relro.* -lm$/,
  );
});

for (const [distro, number, python] of [["epel-9", 9, "3.9"], ["epel-10", 10, "3.12"]]) {
  Deno.test(`${distro} is Enterprise Linux, and not Fedora`, async () => {
    const epel = await loadMacros({ distro, target: "x86_64", env: {} });
    assert.equal(
      epel.expand(`%rhel %epel %el${number} %{autorelease} 0%{?fedora}%{?fc${number}}`),
      `${number} ${number} 1 1.el${number} 0`,
    );
    assert.ok(epel.expand("%{py_provides python3-a}").includes(`python${python}-a =`));
    assert.equal(epel.expand("%python_wheel_dir"), "/usr/share/python3-wheels");
    assert.ok(!epel.isDefined("buildsystem_cmake_conf"));
  });
}

Deno.test("Go packages follow the listed import paths and compatibility ids", () => {
  const text = expand(
    "%{gometa}Name: %goname\n%gopkg",
    "release 2",
    "goipath github.com/a/b",
    "gocid old",
    "goipaths1 z.org/y z.org/x",
    "goaltipaths2 w.org/v",
  );
  assert.deepEqual(text.match(/^(Name:|%package|Obsoletes:).*/gm), [
    "Name: compat-golang-github-a-b-old",
    "%package -n compat-golang-github-a-b-old-devel",
    "%package -n golang-z-y-devel",
    "%package -n compat-golang-w-v-devel",
    "Obsoletes: golang-w-v-devel < 1.2-2",
  ]);
  assert.equal(
    expand("%{gorpmname -L -c 1.2 a.org/b} %{gorpmname -c 3 a.org/b/v2}"),
    "compat-golang-a-b1.2 compat-golang-a-b-2_3",
  );
});

Deno.test("the font metapackage takes its own header", () => {
  assert.match(expand("%fontmetapkg", "fontpkgheaderall Provides: a"), /^Provides: a$/m);
});

Deno.test("%wordwrap breaks lines at 80 columns", () => {
  assert.equal(expand("%wordwrap -v t", `t ${"a".repeat(78)} b c`), `${"a".repeat(78)} b\nc\n`);
});
