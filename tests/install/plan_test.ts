import assert from "node:assert/strict";
import { filesOf, Header, setFilePaths, Tag } from "../../lib/header/mod.ts";
import { planTransaction } from "../../lib/install/plan/mod.ts";
import { labelOf } from "../../lib/install/plan/identity.ts";
import { stockRpmrc } from "../../lib/macro/config/load_rpmrc.ts";
import { parseDependencies, Sense } from "../../lib/requirement/mod.ts";
import { needs, runProgram, seededRandom, tempDir } from "../support/mod.ts";

const QUALIFIERS = { pre: Sense.SCRIPT_PRE, preun: Sense.SCRIPT_PREUN, pretrans: Sense.PRETRANS };

function pkg(id, { arch = "noarch", os = "linux", file, color, ...lists } = {}) {
  const [name, version = "1"] = id.split("-");
  const header = new Header().set(Tag.NAME, name).set(Tag.VERSION, version).set(Tag.RELEASE, "1")
    .set(Tag.ARCH, arch).set(Tag.OS, os);
  if (file) setFilePaths(header, [file]);
  if (color) header.set(Tag.FILECOLORS, [color]);
  for (const [key, text] of Object.entries(lists)) {
    const kind = key in QUALIFIERS ? "requires" : key;
    const more = parseDependencies(text).map((it) => ({
      ...it,
      flags: it.flags | QUALIFIERS[key],
    }));
    header.setDependencies(kind, [...header.dependencies(kind), ...more]);
  }
  return header;
}

const platform = { rpmrc: stockRpmrc(), arch: "x86_64", os: "Linux", color: 3 };

function plan(operation, operands, installed = [], flags = {}) {
  const incoming = (header) => ({
    action: "install",
    header,
    label: labelOf(header),
    files: filesOf(header),
  });
  const result = planTransaction({
    operation,
    ...operation === "erase" ? { erase: operands } : { incoming: operands.map(incoming) },
    installed: installed.map((header, i) => ({ header, number: i + 1 })),
    platform,
    flags,
  });
  const short = (text) => text.replaceAll("-1.noarch", "");
  return {
    steps: short(
      result.elements.map((it) => (it.action === "erase" ? "-" : "+") + it.label).join(" "),
    ),
    problems: result.problems.map(short),
    warnings: result.warnings.map(short),
  };
}

Deno.test("upgrades replace other versions and what they obsolete", () => {
  const installed = [
    pkg("a"),
    pkg("b", { requires: "a" }),
    pkg("old"),
    pkg("p", { provides: "old" }),
  ];
  const incoming = [pkg("b-2", { requires: "a", obsoletes: "old < 2" }), pkg("a-2")];
  assert.deepEqual(plan("upgrade", incoming, installed), {
    steps: "+a-2 +b-2 -b-1 -a-1 -old-1",
    problems: [],
    warnings: [],
  });
  assert.equal(
    plan("upgrade", incoming, installed, { noorder: true }).steps,
    "+b-2 -b-1 -old-1 +a-2 -a-1",
  );
  assert.deepEqual(plan("install", incoming, installed).problems, ["old < 2 is obsoleted by b-2"]);
  assert.equal(plan("freshen", [pkg("a-2"), pkg("b"), pkg("new")], installed).steps, "+a-2 -a-1");
});

Deno.test("the same or an older version needs its flag", () => {
  assert.deepEqual(plan("upgrade", [pkg("a")], [pkg("a"), pkg("a-2")]).problems, [
    "package a-2 (which is newer than a-1) is already installed",
    "package a-1 is already installed",
  ]);
  const forced = plan("upgrade", [pkg("a")], [pkg("a"), pkg("a-2")], {
    oldpackage: true,
    replacepkgs: true,
  });
  assert.deepEqual([forced.steps, forced.problems], ["+a-1 -a-2 -a-1", []]);
});

Deno.test("repeated, outdated and obsoleted operands give way", () => {
  assert.deepEqual(
    plan("upgrade", [pkg("a"), pkg("a-2"), pkg("a-2"), pkg("o", { obsoletes: "a" })]),
    {
      steps: "+o-1",
      problems: [],
      warnings: [
        "package a-1 was already added, replacing with a-2",
        "package a-2 was already added, skipping a-2",
        "package a-2 was already added, replacing with o-1",
      ],
    },
  );
  assert.equal(plan("install", [pkg("a"), pkg("a-2")]).steps, "+a-2 +a-1");
});

Deno.test("an upgrade leaves the other colour alone", () => {
  const installed = [pkg("a", { arch: "i686", color: 1 }), pkg("a", { arch: "x86_64", color: 2 })];
  assert.equal(
    plan("upgrade", [pkg("a-2", { arch: "x86_64", color: 2 })], installed).steps,
    "+a-2-1.x86_64 -a-1-1.x86_64",
  );
});

Deno.test("every problem is reported at once", () => {
  const requires =
    "/bin/x, /bin/y, (c >= 2 or z), (v1 with v2), rpmlib(Future), rpmlib(FileCaps) <= 4.6.1-1";
  const incoming = [
    pkg("a", { requires, pretrans: "b", conflicts: "a, c" }),
    pkg("b", { arch: "s390x", os: "aix" }),
  ];
  const installed = [
    pkg("c", {
      file: "/bin/x",
      provides: "v1, v2",
      conflicts: "(a and b)",
      obsoletes: "b",
      requires: "lost",
    }),
  ];
  assert.deepEqual(plan("install", incoming, installed).problems, [
    "/bin/y is needed by a-1",
    "(c >= 2 or z) is needed by a-1",
    "rpmlib(Future) is needed by a-1",
    "b is needed by a-1",
    "c conflicts with a-1",
    "(a and b) conflicts with (installed) c-1",
    "b is obsoleted by (installed) c-1",
    "package b-1-1.s390x is intended for a different architecture",
    "package b-1-1.s390x is intended for a different operating system",
  ]);
  assert.deepEqual(
    plan("install", incoming, installed, { nodeps: true, ignorearch: true, ignoreos: true })
      .problems,
    [],
  );
});

Deno.test("what stays installed keeps its lasting requirements", () => {
  const installed = [
    pkg("a", { file: "/a" }),
    pkg("b", { pre: "a" }),
    pkg("c", { preun: "/a", requires: "(x if y)" }),
  ];
  assert.deepEqual(plan("erase", ["a"], installed).problems, ["/a is needed by (installed) c-1"]);
  assert.deepEqual(plan("erase", ["a", "c"], installed).problems, []);
  assert.deepEqual(plan("install", [pkg("y")], installed).problems, [
    "(x if y) is needed by (installed) c-1",
  ]);
});

Deno.test("a name to erase must match one package, or --allmatches", () => {
  const installed = [pkg("a"), pkg("a-2")];
  assert.deepEqual(plan("erase", ["a", "q"], installed).problems, [
    '"a" specifies multiple packages:\n  a-1\n  a-2',
    "package q is not installed",
  ]);
  assert.equal(plan("erase", ["a", "a-1"], installed, { allmatches: true }).steps, "-a-2 -a-1");
});

Deno.test("scriptlet prerequisites decide where a loop is cut", () => {
  const steps = (a, b) => plan("install", [pkg("a", a), pkg("b", b)]).steps;
  assert.equal(steps({ pre: "b" }, { requires: "a" }), "+b-1 +a-1");
  assert.equal(steps({ requires: "b" }, { pre: "a" }), "+a-1 +b-1");
  assert.equal(steps({ preun: "b" }, { requires: "a" }), "+b-1 +a-1");
  assert.equal(steps({ supplements: "b" }, {}), "+a-1 +b-1");
  assert.equal(steps({}, { order: "a" }), "+a-1 +b-1");
  assert.equal(steps({}, { recommends: "a" }), "+a-1 +b-1");
});

Deno.test("a loop of thousands is cut once", () => {
  const count = 5000;
  const ring = Array.from(
    { length: count },
    (_, i) => pkg(`p${i}`, { requires: `p${(i + 1) % count}` }),
  );
  const order = plan("install", ring).steps.match(/(?<=p)\d+/g).map(Number);
  assert.equal(new Set(order).size, count);
  assert.ok(order.slice(1).every((it, i) => (it + 1) % count === order[i]));
});

Deno.test(
  "the order is rpm's, without loops and in rings",
  needs("rpm", "rpmbuild", "root"),
  async () => {
    using dir = tempDir();
    const random = seededRandom(8);
    const sets = Array.from({ length: 10 }, (_, set) => {
      const size = set < 4 ? set + 2 : 8;
      const names = Array.from({ length: size }, (_, i) => `s${set}p${i}`);
      const line = names.map((name) => [random.next(), name]).sort().map(([, name]) => name);
      return names.map((name) => {
        const at = line.indexOf(name);
        const wants = set < 4
          ? [line[(at + 1) % size]]
          : line.slice(0, at).filter(() => random.next() < 0.3);
        return { name, requires: wants.sort().join(", ") };
      });
    });
    const parts = sets.flat().map(({ name, requires }) =>
      `%package -n ${name}\nSummary: x\n${
        requires && `Requires: ${requires}\n`
      }%description -n ${name}\n%files -n ${name}\n`
    );
    const preamble =
      "Name: x\nVersion: 1\nRelease: 1\nSummary: x\nLicense: MIT\nBuildArch: noarch\n%description\n";
    const spec = dir.write("x.spec", preamble + parts.join(""));
    const defines = [`_topdir ${dir.path}`, `_rpmdir ${dir.path}`, "_rpmfilename %%{NAME}"];
    await runProgram("rpmbuild", ["-bb", ...defines.flatMap((it) => ["-D", it]), spec]);
    for (const set of sets) {
      const names = set.map((it) => it.name);
      const headers = set.map(({ name, requires }) => pkg(name, { requires }));
      const rpm = async (mode) => {
        const args = ["--root", dir.join("root"), "--dbpath", "/db", mode, ...names];
        return (await runProgram("rpm", args, { cwd: dir.path })).stdout;
      };
      const order = (text) => text.match(/s\d+p\d+/g);
      assert.deepEqual(order(plan("install", headers).steps), order(await rpm("-iv")));
      assert.deepEqual(order(plan("erase", names, headers).steps), order(await rpm("-ev")));
    }
  },
);
