import assert from "node:assert/strict";
import { loadMacros } from "../../lib/macro/mod.ts";
import { editSpec, SpecDocument, SpecText } from "../../lib/spec/mod.ts";

const macros = await loadMacros({ distro: "none", actions: [{ define: "dist .fc44" }] });
const START = "Name: a\nSummary: s\nLicense: MIT\n";
const V = "Version: 1\nRelease: 1\n";
const PREP = "Source: a.tar\n%description\nd\n%prep\n";

async function edit(text: string, words: string) {
  const [action, name, value, owner] = words.split("|");
  const document = await SpecDocument.open(SpecText.fromString(text, "a.spec"), macros);
  return (await editSpec(document, { action, name, value, package: owner })).text.saved;
}

const whole = (row: string) =>
  START + (row.includes("Version") ? "" : V) + row +
  (row.includes("%desc") ? "" : "%description\nd\n");

// Each row writes what changes as `«old|new»`.
for (
  const [words, row] of [
    ["set|Version|2.5", "%global x «1|2»\nVersion:\t%{x}.«0|5»\nRelease: 1\n"],
    [
      "set|Version|1.1^gitabcd",
      "%global c abcdef123\nVersion: 1.«0|1»^git%{sub %c 1 4}\nRelease: 1\nSource: %c\n",
    ],
    ["add|Requires|b", "«|Requires: b\n»%define r %{expand:\nRequires: a\n}\n"],
    ["set|Release|5", "Version: 1\nRelease: «1|5»%{?dist}\n"],
    ["set|URL|b", "URL:  «%{name}|b»\n"],
    ["set|Summary|t|x", "%description\n%package x\nSummary: «s|t»\n%description x\n"],
    ["set|Source1|c", "Source0: a\nSource1: «b|c»\n"],
    ["unset|Group", "«Group: g\n|»"],
    [
      "add|Requires|b, c > 1",
      "Requires:   b >= 2\n«|Requires:   c > 1\n»%if 0\nRequires: c > 1\n%endif\n",
    ],
    ["add|Requires(post)|b", "Requires: b\n«|Requires(post): b\n»"],
    ["remove|Requires|b", "Requires: a, «b >= 1, |»c\n%if 0\n«Requires: b\n|»%endif\n"],
    ["set-macro|x|2", "%define x   «1|2»\n"],
    ["enable|x", "%bcond_with«|out» x\n"],
    ["disable|x", "%bcond x «1|0»\n"],
    ["add-source||b", "Source0: a\n%if 0\nSource7: z\n%endif\n«|Source8: b\n»"],
    ["add-patch||q", `Patch: p\n«|Patch: q\n»${PREP}%autosetup\n`],
    [
      "add-patch||q",
      `Patch01: p\n«|Patch02: q\n»${PREP}%setup\n%if 0\n%patch -P1\n%endif\n«|%patch -P2 -p1\n»`,
    ],
    ["add-patch||q", `%patchlist\np\n«|q\n»\n%description\n%prep\n%autopatch\n`],
    ["remove-patch||p", `«Patch1: p\n|»Patch2: q\n${PREP}%setup\n«%patch 1 -p2\n|»%patch 2 -p1\n`],
    ["set-section|build|b", "%description\n%build\n«a|b»\n\n%if 1\n%check\nc\n%endif\n"],
    ["append-section|build|b", "%description\n%build\na\n«|b\n»\n%if 0\n%check\nc\n%endif\n"],
    ["append-section|check|b", "%description\n%build\n«|%check\nb\n\n»%files\n"],
  ]
) {
  Deno.test(`${words} edits once: ${JSON.stringify(row)}`, async () => {
    for (const end of ["\n", "\r\n"]) {
      const [before, after] = ["$1", "$2"]
        .map((side) => whole(row).replace(/«(.*?)\|(.*?)»/gs, side).replaceAll("\n", end));
      assert.equal(await edit(before, words), after);
      assert.equal(await edit(after, words), after);
    }
  });
}

Deno.test("unsafe edits are refused with a reason", async () => {
  for (
    const [words, row, reason] of [
      ["set|URL|c", "%if 1\nURL: a\n%else\nURL: b\n%endif\n", /line 7: URL: a\n.*line 9: URL: b/],
      ["set-macro|x|3", "%if 1\n%global x 1\n%else\n%global x 2\n%endif\n", /ambiguous/],
      ["set|Verison|2", "", /Unknown tag/],
      ["set|Summary|a\nEpoch: 1", "", /one line/],
      ["set|Summary|a|x", "", /no package x/],
      ["remove|Requires|b", "%global r b c\nRequires: %r\n", /from a macro/],
      ["remove-patch||p", `Patch: p\nPatch: q\n${PREP}%patch 0\n%patch 1\n`, /disturb/],
      ["append-section|build|%check", "%description\n%build\n", /also change/],
    ]
  ) await assert.rejects(edit(whole(row), words), reason);
});
