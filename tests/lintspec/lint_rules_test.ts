import assert from "node:assert/strict";
import { loadMacros } from "../../lib/macro/mod.ts";
import { fixSpec, lintRules, lintSpec } from "../../lib/spec/lint/mod.ts";
import { SpecText } from "../../lib/spec/mod.ts";

const macros = await loadMacros({ distro: "none", actions: [{ define: "dist .fc44" }] });
const SPEC = `Name: a
Version: 1
Release: 2%{?dist}
Summary: s
License: MIT
Patch1: a.patch
%description
d
%prep
%patch -P 1 -p1
%files
%changelog
* Mon Feb 03 2025 P <p@example.org> - 1-2
- new

* Mon Jan 06 2025 P <p@example.org> - 1-1
- old
`;
const textOf = (text) => SpecText.fromString(text, "a.spec");
const only = (...names) => lintRules().filter(({ name }) => names.includes(name));

/** Each row is the old text, the new, and the finding if there is one. */
const CASES = {
  "invalid-spdx-expression": [
    [
      "MIT",
      "GPLv2+ and (ASL 2.0 or GPLv3)",
      /^5:10 .*"GPL-2.0-or-later AND \(Apache-2.0 OR GPL-3.0-only\)"/,
    ],
    ["MIT", "GPL-2.0", /withdrawn.*"GPL-2.0-only"/],
    ["MIT", "GPLv3+ WITH GCC-exception-3.1", /"GPL-3.0-or-later WITH GCC-exception-3.1"/],
    ["MIT", "BSD", /BSD-2-Clause or BSD-3-Clause/],
    ["MIT", "MIT WITH Nothing", /no "Nothing"/],
    ["MIT", "(MIT", /parentheses/],
    ["MIT", "MIT and LicenseRef-Own"],
  ],
  "changelog-wrong-weekday": [["Mon Jan", "Tue Jan", /^16:3 That day is a Mon/]],
  "changelog-bad-date": [["Jan 06", "Jan 36", /^16:1/]],
  "changelog-out-of-order": [["Jan 06", "Mar 03", /^16:1 .* line 13/], ["Jan 06", "Feb 03"]],
  "changelog-evr-mismatch": [
    ["- 1-2", "- 1-3", /^13:39 .*1-3.*1-2$/],
    ["- 1-2", "- 4:1-2", /4:1-2/],
    ["- 1-2", "1-2.fc44"],
    [" - 1-2", ""],
    ["Name: a", "Name: a\nEpoch: 3"],
  ],
  "undefined-macro": [
    ["a.patch", "%{nmae}.patch", /^6:9 .*Did you mean %\{name\}/],
    ["a.patch", "%{late}.patch\n%global late 1", /at this point/],
    ["%files", "%files\n%{_bindri}/a", /_bindir/],
    ["a.patch", "%{?optional}%%{name}a%20b.patch"],
    ["%files", "%files\n%{from_a_build_dependency}\n%doc a"],
  ],
  "obsolete-patch-syntax": [["%patch -P 1", "%patch1", /^10:1/]],
  "specfile-error": [["Summary", "Sumary", /^4:1/]],
  "unfilled-mark": [["%files", "%files\n/libFIXME.so", /^12:5/], ["- old", "- Drop a FIXME"]],
  "unfilled-note": [["%files", "%files\n# FIXME: list them", /^12:3/]],
};

for (const [rule, rows] of Object.entries(CASES)) {
  Deno.test(`lint rule ${rule}`, async () => {
    for (const [old, now, expected] of [["", ""], ...rows]) {
      const findings = await lintSpec(textOf(SPEC.replace(old, now)), macros, only(rule));
      const said = findings.map(({ line, column, message }) => `${line}:${column} ${message}`);
      assert.equal(said.length, expected ? 1 : 0, `${now}: ${said}`);
      if (expected) assert.match(said[0], expected);
    }
  });
}

Deno.test("comments turn a rule off for a line or for the spec", async () => {
  const lines = async (comment) => {
    const text = SPEC.replace("Summary: s", `# lintspec: ${comment}\nSummary: FIXME\nURL: FIXME`);
    return (await lintSpec(textOf(text), macros, only("unfilled-mark"))).map(({ line }) => line);
  };
  assert.deepEqual(await lines("disable=other"), [5, 6]);
  assert.deepEqual(await lines("disable-next-line=unfilled-mark"), [6]);
  assert.deepEqual(await lines("disable=other, unfilled-mark"), []);
});

Deno.test("fixes keep the line ends, and need a spec that evaluates", async () => {
  const rules = only("obsolete-patch-syntax", "changelog-wrong-weekday", "specfile-error");
  const good = SPEC.replaceAll("\n", "\r\n");
  const bad = good.replace("%patch -P 1", "%patch01").replace("Mon Jan", "Fri Jan");
  const { text, fixed, findings } = await fixSpec(textOf(bad), macros, rules);
  assert.deepEqual([text.saved, fixed.length, findings], [good, 2, []]);
  const broken = "Nonsense\n" + bad;
  assert.equal((await fixSpec(textOf(broken), macros, rules)).text.saved, broken);
});

Deno.test("a fix that changes the meaning is dropped, and the others stay", async () => {
  const check = () => [
    { line: 1, message: "", fix: "Name:  a" },
    { line: 2, message: "", fix: "Version: 9" },
  ];
  const { text } = await fixSpec(textOf(SPEC), macros, [{ name: "r", severity: "error", check }]);
  assert.equal(text.saved, SPEC.replace("Name:", "Name: "));
});
