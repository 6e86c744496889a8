import assert from "node:assert/strict";
import { loadMacros } from "../../lib/macro/mod.ts";
import { bumpSpec, checkChangelogDate, formatChangelogDate, SpecText } from "../../lib/spec/mod.ts";

const macros = await loadMacros({ distro: "none", actions: [{ define: "dist .fc44" }] });
const START = "Name: a\nSummary: s\nLicense: MIT\n";
const LOG = "%changelog\n* Mon Jan 06 2025 P - 1-1\n- old\n";

async function bump(head: string, options = {}, log = LOG) {
  const text = SpecText.fromString(`${START}${head}\n%description\nd\n${log}`, "a.spec");
  const all = { packager: () => "P", date: "Mon Feb 03 2025", ...options };
  const result = await bumpSpec(text, macros, all);
  return {
    ...result,
    head: result.text.text.slice(START.length, result.text.text.lastIndexOf("\n%description\n")),
    said: result.diagnostics.map(({ message }) => message).join("\n"),
  };
}

/** Each row writes what changes as `«old|new»`. */
function table(name: string, options: object, rows: string[]) {
  Deno.test(name, async () => {
    for (const row of rows) {
      const full = /Version:/.test(row) ? row : `Version: 1\n${row}`;
      const [before, after] = ["$1", "$2"].map((side) => full.replace(/«(.*?)\|(.*?)»/g, side));
      const { head, said } = await bump(before, options);
      assert.equal(head, after);
      assert.doesNotMatch(said, /Found no number|not newer/, row);
    }
  });
}

table("the release's counter is raised where it is written", {}, [
  "Release: «9|10»%{?dist}",
  "rELEASE :\t«007|008»  ",
  "Release: «99999999999999999999|100000000000000000000»",
  "Release: 0.«3|4».rc1%{?dist}",
  "Release: «3|4»%{?dist}.2",
  "Release: 2jpp.«3|4»",
  "%global rel «3|4»\nRelease: %rel%{?dist}",
  "%define full %{n}.x\n%define n «3|4»\nRelease: %{full}",
  "%{!?n:%global n «3|4»}\nRelease: %n",
  "%global n «3|4»\nRelease: %n\n%global n 7",
  "%global pre b1\n%global n «3|4»\nRelease: %{?pre:0.}%{n}%{?pre:.%pre}",
  "%global baserelease «3|4»\nRelease: 7.%{baserelease}",
  "%global stamp 20250101\nRelease: %{stamp}.«3|4»",
  "%global drop 5\nRelease: %{drop}.«3|4»\nSource: a-%{drop}.tar",
  "%global rpmrelease «3|4»\nRelease: 0.0.%{rpmrelease}",
  "%global rel «3|4»\nRelease: %[%rel+9]\n%package b\nSummary: s\nRelease: %[%rel+1]",
  "%global release «3|4»\nRelease: %{release}",
  "%if 0\nRelease: «1|2»\n%else\nRelease: «5|6»\n%endif",
  "%if 0\n%global n «1|2»\n%else\n%global n «5|6»\n%endif\nRelease: %n",
  "%if 0\nRelease: %autorelease\n%else\nRelease: «5|6»\n%endif",
  "Release: «1|2»\n%package b\nSummary: s\nRelease: «8|9»\n%description b\nRelease: 4",
  "Release: «1|2»\n%package b\nSummary: s\nRelease: %{release}",
]);

table("a suffix is raised or appended", { suffix: "local" }, [
  "Release: 3%{?dist}«|.local1»",
  "Release: 3%{?dist}.local«9|10»",
  "%global baserelease 3«|.local1»\nRelease: %{baserelease}%{?dist}",
]);

table("a suffix that would sort before the dist tag goes after it", { suffix: "a" }, [
  "%global baserelease 3\nRelease: %{baserelease}%{?dist}«|.a1»",
]);

table("the rightmost number is raised or appended", { suffix: "" }, [
  "Release: 3%{?dist}«|.1»",
  "Release: 3%{?dist}.«1|2»",
]);

table("a new version goes to its literals, and the release restarts", { version: "2.3.0" }, [
  "Version: «1|2.3.0»\nRelease: «0.4.rc1%{?dist}.2|1%{?dist}»",
  "%global v «1.0|2.3.0»\nVersion: %{v}\nRelease: «4|1»%{?dist}\nSource: a-%{v}.tar",
  "%global xx «1|2»\n%global yy «9|3»\nVersion: %{xx}.%{yy}.«4|0»\nRelease: 1%{?dist}",
  "%global series «1.2|2.3»\nVersion: %{series}.«4|0»\nRelease: 1%{?dist}",
  "%global tag «1-2-4|2-3-0»\nVersion: %(echo %{tag} | tr - .)\nRelease: 1%{?dist}",
  "%global baserelease «7.1|1»\nVersion: «1|2.3.0»\nRelease: %{baserelease}%{?dist}",
  "Version: «1|2.3.0»\nRelease: %{?autorelease}%{!?autorelease:5}",
]);

table("a release given with the version keeps the dist tag", { version: "2-0.1" }, [
  "Version: «1|2»\nRelease: «4|0.1»%{?dist}",
]);

Deno.test("a counter is appended only as a last resort, with a warning", async () => {
  const { head, said } = await bump("Version: 1\nRelease: 0.rc1%{?dist}");
  assert.equal(head, "Version: 1\nRelease: 0.rc1%{?dist}.1");
  assert.match(said, /Found no number/);
});

Deno.test("an edit that would not do what was asked is refused", async () => {
  await assert.rejects(
    bump("%global t() Release: 1\nVersion: 1\n%t"),
    /Cannot edit Release: it comes from a macro/,
  );
  await assert.rejects(
    bump("%global xx 1\nVersion: %{xx}.2.3\nRelease: 1\nSource: a-%{xx}.tar", { version: "7" }),
    /a Source would keep the old %xx/,
  );
  await assert.rejects(bump("Version: %(git describe)\nRelease: 1"), /--exec/);
  await assert.rejects(bump("Version: 1\nRelease: 1", { version: "2 3" }), /not VERSION/);
});

Deno.test("a version is not scattered over macros that it does not fit", async () => {
  const macros = "%global stamp 20250101\n%global id 1.02\n";
  for (const [old, version] of [["0.%stamp", "2.1"], ["%{id}000", "2.15"], ["0.%id", "9.8.7.6"]]) {
    const head = `${macros}Version: ${old}\nRelease: 1`;
    await assert.rejects(bump(`${head}\nSource: %stamp-%id`, { version }), /a Source would keep/);
    const replaced = await bump(head, { version });
    assert.equal(replaced.head, `${macros}Version: ${version}\nRelease: 1%{?dist}`);
    assert.match(replaced.said, /written in their place/);
  }
});

Deno.test("a new version that is not newer earns a warning", async () => {
  assert.match((await bump("Version: 2\nRelease: 3", { version: "1" })).said, /not newer/);
});

Deno.test("%autorelease and %autochangelog are left alone in every spelling", async () => {
  const spellings = ["%autorelease", "%{autorelease}", "%{?autorelease}", "%autorelease -b 3"];
  for (const release of [...spellings, "%{autorelease -n}.x", "%{mine}"]) {
    const head = `%define mine %autorelease\n%define autorelease(b:n) 1\nVersion: 1\nRelease: `;
    const result = await bump(head + release);
    assert.deepEqual([result.head, result.entry], [head + release, undefined]);
    assert.match(result.said, /%autorelease/);
  }
  for (const call of ["%autochangelog", "%{autochangelog}", "%{?autochangelog}"]) {
    const log = `%define autochangelog %{nil}\n%changelog\n${call}\n`;
    const { text, to, said } = await bump("Version: 1\nRelease: 1", {}, log);
    assert.equal(to, "1-2");
    assert.ok(text.text.endsWith(log));
    assert.match(said, /%autochangelog/);
  }
});

Deno.test("the entry has the epoch and no dist tag", async () => {
  const head = "Epoch: 2\nVersion: 1\nRelease: 3%{?dist}.1";
  assert.equal((await bump(head)).entry, "* Mon Feb 03 2025 P - 2:1-4.1\n- rebuilt");
  assert.equal((await bump(head, { omitEvr: true })).entry, "* Mon Feb 03 2025 P\n- rebuilt");
  const same = await bump(head, { changelogOnly: true, comment: "- note" });
  assert.deepEqual([same.head, same.entry], [head, "* Mon Feb 03 2025 P - 2:1-3.1\n- note"]);
});

Deno.test("the default date follows the file's style", () => {
  const date = new Date("2025-02-03T04:05:06Z");
  const like = (...earlier: string[]) => formatChangelogDate(date, { earlier });
  assert.equal(like(), "Mon Feb 03 2025");
  assert.equal(like("Mon Jan 13 2025 P", "Mon Jan  6 2025 P"), "Mon Feb  3 2025");
  assert.equal(like("Mon Jan 6 2025 P", "Thu Jan 02 2025 P"), "Mon Feb 3 2025");
  const earlier = ["Mon Jan 06 10:00:00 CET 2025 P"];
  assert.equal(like(...earlier), "Mon Feb 03 04:05:06 UTC 2025");
  assert.equal(formatChangelogDate(date, { earlier, short: true }), "Mon Feb 03 2025");
});

Deno.test("a date is checked", () => {
  assert.deepEqual(checkChangelogDate("Tue Feb 03 2025"), { rightWeekday: "Mon" });
  for (const bad of ["2025-02-03", "Mon Feb 30 2025", "Mon Feb 03 2025 x", "Mon Feb 03 1025"]) {
    assert.throws(() => checkChangelogDate(bad), /not a changelog date/);
  }
});
