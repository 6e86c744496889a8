import assert from "node:assert/strict";
import { compileQueryFormat, Tag } from "../../lib/header/mod.ts";
import { loadMacros } from "../../lib/macro/mod.ts";
import { evaluateSpec, listPackages, SpecText } from "../../lib/spec/mod.ts";

const macros = await loadMacros({ distro: "none", target: "x86_64", env: {} });
const HEAD = "Name: a\nVersion: 1\nRelease: 2\nSummary: s\nLicense: MIT\n";
const UNKNOWN = "%(git describe)";

const evaluate = (body, options = {}, name = "a.spec") =>
  evaluateSpec(SpecText.fromString(HEAD + body, name), macros, options);
const show = (header, format) => compileQueryFormat(format)(header);
const main = async (body, format) => show((await evaluate(body)).packages[0].header, format);
const texts = (lines) => lines.map(({ text }) => text);

Deno.test("subpackages inherit tags, and the source provides those that have files", async () => {
  const spec = await evaluate(
    "Epoch: 3\n%package z\nSummary: z\nBuildArch: noarch\n%package -n b\nVersion: 7\n" +
      "%package c\n%files -n b\n%files z -f list\n/z\n",
  );
  assert.deepEqual(spec.packages.map(({ header }) => show(header, "%{nevra}")), [
    "a-3:1-2.x86_64",
    "a-z-3:1-2.noarch",
    "b-3:7-2.x86_64",
    "a-c-3:1-2.x86_64",
  ]);
  assert.equal(show(spec.source, "[%{providenevrs};]"), "a-z = 3:1-2;b = 3:7-2;");
  assert.deepEqual(listPackages(spec, { built: true }).map(({ name }) => name), ["a-z", "b"]);
  const [{ section, lists }] = spec.packages[1].files;
  assert.deepEqual([lists, section.line, section.body[0].line], [["list"], 14, 15]);
});

Deno.test("tags keep their line, their raw value and their expanded value", async () => {
  const { tags, active } = await evaluate("%if 0\nURL: no\n%else\nurl :  x/%{name}\n%endif\n");
  const { tag, line, raw, value } = tags.at(-1);
  assert.deepEqual([tag, line, raw, value], ["url", 9, "x/%{name}", "x/a"]);
  assert.deepEqual([active[6], active[8]], [0, 1]);
});

Deno.test("conditionals span sections, and macros expand to both", async () => {
  const spec = await evaluate(
    "%define part() %{expand:\n%%if %1\n%%package %2\nSummary: x\n%%endif\n}\n%part 0 no\n%part 1 yes\n" +
      "%ifarch s390x\n%package s\n%elifarch x86_64\n%package x\n%else\n%package e\n%endif\n",
  );
  assert.deepEqual(spec.packages.map(({ name }) => name), ["a", "a-yes", "a-x"]);
});

Deno.test("unnumbered sources follow the highest number", async () => {
  const spec = await evaluate(
    "Source3: h://x/get?f=a.tar\nSource1: b\nSource: c\n%patchlist\n# no\np\n\nq\n" +
      "%description\n%{SOURCEURL4} %{lua: print(#patches, source_nums[3])}\n",
  );
  assert.deepEqual(
    spec.sources.map(({ kind, number, fileName, line }) => `${kind}${number} ${fileName} ${line}`),
    ["source3 a.tar 6", "source1 b 7", "source4 c 8", "patch0 p 11", "patch1 q 13"],
  );
  assert.equal(spec.source.string(Tag.DESCRIPTION), "c 2\t4");
});

Deno.test("descriptions blank what scripts drop", async () => {
  const body = "a\n%global x 1\n# c\nb %dnl x\nc\n%if 0\nno\n%endif\nd\n\n";
  assert.equal(
    await main(`%description\n${body}%post\n${body}`, "%{description}|%{postin}"),
    "a\n\n\nb\nc\n\n\n\nd|a\n# c\nb c\nd",
  );
});

Deno.test("scriptlets and triggers require their interpreters", async () => {
  assert.equal(
    await main(
      "%pre -p /bin/x\n%postun -p <lua>\n%triggerin -- b > 1, a\n%triggerun -- c\n",
      "[%{requirename} %{requireflags};][%{triggername}%{triggerindex} ]",
    ),
    "/bin/sh 256;/bin/x 768;rpmlib(BuiltinLuaScripts) 16777226;a0 b0 c1 ",
  );
});

Deno.test("the changelog takes both date forms, and is trimmed", async () => {
  const log = "%changelog\n* Mon Jan 01 2024 A\n- a\n\n* Sun Dec 31 10:11:12 CET 2023 B\n- b\n";
  const format = "[%{changelogtime} %{changelogname} %{changelogtext};]";
  assert.equal(await main(log, format), "1704110400 A - a;1704013872 B - b;");
  assert.equal(await main(`%global _changelog_trimage 60\n${log}`, format), "1704110400 A - a;");
});

Deno.test("BuildSystem fills the missing scripts, and -a and -p add to them", async () => {
  const { scripts } = await evaluate(
    ["conf", "build", "install"].map((it) => `%define buildsystem_x_${it}() ${it} %*\n`).join("") +
      "Source: s.tar\nBuildSystem: x\nBuildOption: --one\nBuildOption(build): two\n" +
      "%build -a\nafter\n%build -p\nbefore\n%install\nown\n",
  );
  assert.deepEqual(
    [scripts.conf, scripts.build, scripts.install].map(texts),
    [["conf --one"], ["before", "build two", "after"], ["own"]],
  );
});

Deno.test("BuildArch reads the spec again for its target", async () => {
  const body = "%ifarch noarch\nURL: again\n%endif\nBuildArch: noarch\n";
  assert.equal(await main(body, "%{url} %{arch} [%{provides}]"), "again noarch a");
});

Deno.test("ExclusiveArch matters only to a build", async () => {
  assert.equal(await main("ExclusiveArch: s390x\n", "%{name}"), "a");
  await assert.rejects(evaluate("ExclusiveArch: s390x\n", { building: true }), /built for x86_64/);
});

Deno.test("%include reads beside the spec and nowhere else", async () => {
  const folder = Deno.makeTempDirSync();
  try {
    Deno.writeTextFileSync(`${folder}/tags`, "URL: u\n");
    Deno.writeTextFileSync(`${folder}/loop`, `%include ${folder}/loop\n`);
    const { tags } = await evaluate(`%include ${folder}/tags\n`, {}, `${folder}/a.spec`);
    assert.deepEqual([tags.at(-1).value, tags.at(-1).line], ["u", 6]);
    await assert.rejects(evaluate(`%include ${folder}/tags\n`, {}, `${folder}/x/a.spec`), /--exec/);
    await assert.rejects(evaluate(`%include ${folder}/loop\n`, {}, `${folder}/a.spec`), /nests/);
  } finally {
    Deno.removeSync(folder, { recursive: true });
  }
});

Deno.test("what an unknown value could set is unknown, and the rest answers", async () => {
  const cases = [
    [`URL: ${UNKNOWN}\n`, "%{url}"],
    [`%if ${UNKNOWN}\nRequires: b\n%endif\n`, "[%{requires}]"],
    [`%if ${UNKNOWN}\n%else\n%global v 1\n%endif\nURL: x%{?v}\n`, "%{url}"],
    [`%if ${UNKNOWN}\n%elif 1\nVendor: v\n%endif\n`, "%{vendor}"],
    [`%description\nd\n%if ${UNKNOWN}\n%post\n%endif\nmore\n`, "%{description}"],
    [`%if ${UNKNOWN}\n%post\n%endif\n`, "%{postinprog}"],
    [`%if ${UNKNOWN}\n%package b\n%endif\nRequires: c\n`, "[%{requires}]"],
    [`%changelog\n${UNKNOWN}\n`, "[%{changelogtime}]"],
  ];
  for (const [body, format] of cases) {
    const { header } = (await evaluate(body)).packages[0];
    assert.equal(show(header, "%{nevr} %{license}"), "a-1-2 MIT", body);
    assert.throws(() => show(header, format), /git describe.*--exec/, body);
  }
  const spec = await evaluate(`%if ${UNKNOWN}\n%package b\n%endif\n`);
  assert.throws(() => listPackages(spec), /--exec/);
  await assert.rejects(evaluate(`URL: ${UNKNOWN}\n`, { parsed: true }), /--exec/);
});

Deno.test("faults are refused with their line", async () => {
  const cases = [
    ["Bogus: 1\n", 6, /Unknown tag/],
    ["%gometa\n", 6, /%gometa.*--load.*--distro host/],
    ["Epoch: %{e}\n", 6, /Epoch uses %e.*--load/],
    ["Epoch: x\n", 6, /unsigned/],
    ["URL: a b\n", 6, /one word/],
    ["Group:\n", 6, /Empty tag/],
    ["Requires(foo): a\n", 6, /qualifier/],
    ["Requires: a >=\n", 6, /Version required/],
    ["Source: a\nSource0: b\n", 7, /already used/],
    ["%if 1\n", 6, /Unclosed %if/],
    ["%endif\n", 6, /no %if/],
    ["%if 1\n%else x\n%endif\n", 7, /Extra text/],
    ["%files b\n", 6, /does not exist/],
    ["%package b\n%package b\n", 7, /already exists/],
    ["%package b\nBuildArch: i686\n", 7, /noarch/],
    ["%build\n%build\n", 7, /Second %build/],
    ["%post\n%post\n", 7, /Second %post/],
    ["%post -p sh\n", 6, /interpreter/],
    ["%prep\n%patch0 -p1\n", 7, /obsolete/],
    ["%description\n%{name\n", 7, /Unclosed macro/],
  ];
  for (const [body, line, message] of cases) {
    await assert.rejects(evaluate(body), { message, place: { file: "a.spec", line } }, body);
  }
});

Deno.test("a source may use a macro that is defined after it", async () => {
  const { source, diagnostics } = await evaluate(
    "Source: %{late}.tar\n%global late x\n%description\n",
  );
  assert.deepEqual([source.strings(Tag.SOURCE), diagnostics], [["x.tar"], []]);
});

Deno.test("%license is a directive in %files and a macro elsewhere", async () => {
  const { parsed } = await evaluate("%files\n# c\n%license A\n%post\n%license\n", { parsed: true });
  assert.equal(parsed, `${HEAD}%files\n%license A\n%post\nMIT\n`);
});

Deno.test("%setup -b unpacks first, in a build folder free of ~ and ^", async () => {
  const { scripts } = await evaluate(
    "Version: 1~a\nSource0: zero\nSource1: one\n%prep\n%setup -b1\n",
  );
  assert.match(texts(scripts.prep).join("\n"), /a-1_a-build'\nrm -rf 'a-1~a'\n.*one'.*zero'/s);
});

Deno.test("an unknown translation is an error in its language alone", async () => {
  const [{ header }] = (await evaluate(`Summary(de): ${UNKNOWN}\n`)).packages;
  const summary = (language) => compileQueryFormat("%{summary}")(header, { languages: [language] });
  assert.equal(summary("fr_FR"), "s");
  assert.throws(() => summary("de_DE.UTF-8"), /Summary\(de\).*--exec/);
});

Deno.test("a line may hold more words than a call may have arguments", async () => {
  const many = (word) => `${word} `.repeat(150_000);
  const { source } = await evaluate(
    `ExcludeArch: b\nExcludeArch: ${many("a")}\nSource0: s\nNoSource: ${many("0")}\n`,
  );
  assert.equal(source.strings(Tag.EXCLUDEARCH).length, 150_001);
  assert.equal(source.numbers(Tag.NOSOURCE)[0], 0);
  await assert.rejects(evaluate(`%files -- ${many("a")}\n`), { name: "RpmkitError" });
});

Deno.test("huge numbers in a changelog date give a real time or none", async () => {
  const time = (date) => main(`%changelog\n* Mon Jan ${date} 2020 P\n- a\n`, "%{changelogtime}");
  assert.equal(await time("4294967296"), "(none)");
  assert.equal(await time("6 00:00:00 UTC99"), "1578355200");
  assert.equal(await time("6 00:00:00 UTC1:99"), "1578275940");
  assert.equal(await time(`6 00:00:00 UTC-${"9".repeat(400)}`), "1578182400");
});
