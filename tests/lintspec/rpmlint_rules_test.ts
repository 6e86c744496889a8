import assert from "node:assert/strict";
import { loadMacros } from "../../lib/macro/mod.ts";
import { fixSpec } from "../../lib/spec/lint/fix_spec.ts";
import { lintContext } from "../../lib/spec/lint/lint_context.ts";
import { rpmlintRules } from "../../lib/spec/lint/rpmlint/mod.ts";
import { SpecText } from "../../lib/spec/text/mod.ts";

const macros = await loadMacros({ distro: "none", env: {} });
const HEAD = "Name: a\nVersion: 1\nRelease: 1\nSummary: s\nLicense: MIT\n";
const spec = (rest) =>
  SpecText.fromString(`${HEAD}${rest.replace("~", "\n%description\nd\n")}\n`, "a.spec");

async function count(name, rest) {
  const rule = rpmlintRules.find((rule) => rule.name === name);
  return [...await rule.check(await lintContext(spec(rest), macros))].length;
}

// A rule, a spec that breaks it once, and specs that do not. `~` ends the preamble.
const P = "Patch1: a.patch~%prep\n";
const CASES = [
  ["unversioned-explicit-provides", "Provides: b, c = 1~", "Provides: /bin/a b = %(echo 1 2)~"],
  ["unversioned-explicit-obsoletes", "Obsoletes: b~", "Obsoletes: b < 2~"],
  ["comparison-operator-in-deptoken", "Requires: b>=1~", "Requires: font(:lang=en) (b >= 1 or c)~"],
  ["obsolete-tag", "Serial: 1~", "~Copyright: prose"],
  ["hardcoded-packager-tag", "Packager: P~", "Packager: %{packager}~"],
  ["hardcoded-prefix-tag", "Prefix: /usr~", "Prefix: %{_prefix}~"],
  ["hardcoded-path-in-buildroot-tag", "BuildRoot: /b~", "BuildRoot: %{_tmppath}/b~"],
  ["prereq-use", "PreReq: b~", "Requires(pre): b~"],
  ["buildprereq-use", "BuildPreReq: b~", "BuildRequires: b~"],
  ["buildarch-instead-of-exclusivearch-tag", "BuildArch: x86_64~", "BuildArch:  noarch~"],
  ["invalid-url", "Source: a.tar.gz~", "Source: https://example.org/a.zip\nSource: a.conf~"],
  ...["prep", "build", "install"].map((
    s,
  ) => [`no-%${s}-section`, "~", `~%${s}`, "BuildSystem: b~"]),
  ["superfluous-%clean-section", "~%clean", "~%build"],
  ["more-than-one-%changelog-section", "~%changelog\n%changelog", "~%changelog"],
  [
    "libdir-macro-in-noarch-package",
    "BuildArch: noarch~%files\n%{_libdir}/a",
    "~%files\n%{_libdir}/a",
    "BuildArch: noarch~%files\n%{_libexecdir}/a",
  ],
  [
    "patch-not-applied",
    `${P}# %patch -P1`,
    ...[
      "%patch 1",
      "%patch -P1",
      "%patch -p2 -P 1",
      "%autosetup",
      "%autopatch -M 1",
      "git am %{PATCH1}",
    ]
      .map((line) => P + line),
  ],
  ["patch-not-applied", `${P}%autosetup -N\n%autopatch -p1 -m 2`],
  ["patch-not-applied", `Patch2: b.patch\n${P}%patch -p 1 -P 2`],
  [
    "%ifarch-applied-patch",
    `${P}%ifarch s390x\n%patch 1\n%endif`,
    `${P}%ifarch s390x\n%endif\n%patch 1`,
  ],
  ["patch-fuzz-is-changed", "%global _default_patch_fuzz 2~", "%global _default_patch_fuzz 0~"],
  ["setup-not-in-prep", "~%build\n%setup -q", "~%prep\n%setup -q"],
  ["%autosetup-not-in-prep", "~%build\n%autosetup", "~%prep\n%autosetup"],
  ["%autopatch-not-in-prep", "~%build\n%autopatch", "~%prep\n%autopatch"],
  ["setup-not-quiet", "~%prep\n%setup -n a-q", "~%prep\n%setup -cq\n%setup -c -T"],
  [
    "hardcoded-library-path",
    "~%files\n/usr/lib/a",
    "~%files\n/usr/lib/systemd/a\n/usr/libexec\n/var/lib/a",
  ],
  ["use-of-RPM_SOURCE_DIR", "~%prep\ncp $RPM_SOURCE_DIR/a .", "~%prep\n# $RPM_SOURCE_DIR"],
  ["rpm-buildroot-usage", "~%build\nls %{buildroot}", "~%install\nls %{buildroot}"],
  [
    "configure-without-libdir-spec",
    "~%build\n./configure",
    "~%build\n./configure \\\n --libdir=/l",
  ],
  [
    "make-check-outside-check-section",
    "~%build\nmake test",
    "~%build\n# make test\n%check\nmake test",
  ],
  ["python-setup-test", "~%check\npython3 setup.py test", "~%prep\nrm setup.py test/a"],
  ["deprecated-grep", "~%build\nls | egrep a", "~%build\nfind -regextype egrep -regex a"],
  [
    "depscript-without-disabling-depgen",
    "%global __find_requires a~",
    "%global __find_requires a\n%global _use_internal_dependency_generator 0~",
  ],
  ["macro-in-comment", "# %{name}~", "# %%{name} a%2Fbc 5%~%build\necho 'a # b' %{name}"],
  ["macro-in-comment", "# %(date)~"],
  ["macro-in-%changelog", "~%changelog\n- %{name}", "~%changelog\n%{autochangelog}"],
  ["mixed-use-of-spaces-and-tabs", "URL:\tu\nGroup:    g~", "URL:\tu\nGroup: g~"],
  ["non-break-space", "#\u00a0a~", "# a~"],
];

for (const [name, wrong, ...right] of CASES) {
  Deno.test(`${name} finds ${JSON.stringify(wrong)}`, async () => {
    assert.equal(await count(name, wrong), 1);
    for (const rest of right) assert.equal(await count(name, rest), 0, rest);
  });
}

Deno.test("each shared rule has a case and is in the manual", () => {
  const page = Deno.readTextFileSync(new URL("../../docs/lint-rules.md", import.meta.url));
  for (const { name } of rpmlintRules) {
    assert.ok(CASES.some(([tested]) => tested === name), name);
    assert.ok(page.includes(`\`${name}\``), name);
  }
});

Deno.test("fixes escape macros, but leave here-documents", async () => {
  const write = (p, space) =>
    `Source: a.tar\n#${space}${p}{name} %%{url} ${p}version~%prep\n%setup -q\ncat <<E\n# %{name}\nE\n` +
    `%changelog\n* Mon Jan 01 2024 Packager <packager@example.org> - 1-1\n- Use ${p}{name}`;
  const { text } = await fixSpec(spec(write("%", "\u00a0")), macros, rpmlintRules);
  assert.equal(text.text, spec(write("%%", " ")).text);
});
