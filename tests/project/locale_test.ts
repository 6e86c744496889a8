import assert from "node:assert/strict";
import { run, tempDir } from "../support/mod.ts";

/**
 * Turkish has its own cases of I, and German its own order. Deno holds its own
 * locale data, so none need be installed. The zones are 25 hours apart, and one has half hours.
 */
const PLACES: Record<string, string>[] = [
  { LC_ALL: "C", TZ: "Pacific/Kiritimati" },
  { LC_ALL: "tr_TR.UTF-8", TZ: "Pacific/Pago_Pago" },
  { LC_ALL: "de_DE.UTF-8", LANGUAGE: "de", TZ: "Australia/Lord_Howe" },
];

/** Monday 6 January 2025, 10:30 UTC: a Tuesday in the first zone, and a Sunday in the second. */
const SOURCE_DATE_EPOCH = "1736159400";
const PACKAGER = "Packager <packager@example.org>";

const specOf = (name: string, rest = "") =>
  `NAME: ${name}\nVERSION: 1\nRelease: 1\nSummary: Café\nLICENSE: MIT\nBUILDARCH: noarch\n` +
  `%description\nD\n${rest}%changelog\n* Sun Jan 05 2025 ${PACKAGER} - 1-1\n- Two\n\n` +
  `* Sat Jan  4 23:30:00 UTC 2025 ${PACKAGER} - 0-1\n- One\n`;

const NAMES = ["I", "Z", "a", "i", "z", "ä", "ı"];

const CASES = [
  {
    what: "the times of a changelog",
    words: ["qf", "--qf", "[%{changelogtime} ]", "a.spec"],
    expected: "1736078400 1736033400 ",
  },
  {
    what: "the date of a new changelog entry",
    words: ["bumpspec", "-u", PACKAGER, "-"],
    stdin: specOf("a"),
    expected: /^%changelog\n\* Mon Jan +0?6 2025 Packager/m,
  },
  {
    what: "the date in a new spec",
    words: ["newspec", "-D", "-o", "-", "a"],
    expected: /^\* Mon Jan 06 2025 /m,
  },
  {
    what: "the case of tags and of text",
    words: ["evalspec", "-E", "%{upper:title} %{lower:TITLE} %{lua:print(('i'):upper(), 1.5)}"],
    expected: "TITLE title I\t1.5\n",
  },
  {
    what: "the names of tags in a query",
    words: ["qf", "--qf", "%{LICENSE} %{license} %{VERSION} %{summary}", "a.spec"],
    expected: "MIT MIT 1 Café",
  },
  {
    what: "the order of a folder's specs",
    words: ["qf", "--qf", "%{name} ", "--specfile", "specs"],
    expected: "n0 n1 n2 n3 n4 n5 n6 ",
  },
  {
    what: "the order of versions",
    words: ["vercmp", "--sort", "1.i", "1.a", "1.Z", "1.I"],
    expected: "1.I\n1.Z\n1.a\n1.i\n",
  },
];

for (const { what, words: [name, ...args], stdin, expected } of CASES) {
  Deno.test(`no locale or time zone changes ${what}`, async () => {
    using dir = tempDir({ "a.spec": specOf("a") });
    NAMES.forEach((file, i) => dir.write(`specs/${file}${i}.spec`, specOf(`n${i}`)));
    const results = await Promise.all(
      PLACES.map((place) =>
        run(name, args, { stdin, cwd: dir.path, env: { ...place, SOURCE_DATE_EPOCH } })
      ),
    );
    for (const { code, stdout, stderr } of results) {
      assert.equal(code, 0, stderr);
      if (typeof expected === "string") assert.equal(stdout, expected);
      else assert.match(stdout, expected);
    }
  });
}

Deno.test("no locale or time zone changes a byte of a reproducible build", async () => {
  const files = NAMES.map((name, i) => `${name}${i}`);
  const install = "%install\nmkdir -p %{buildroot}/opt\ncd %{buildroot}/opt\n" +
    `touch ${files.toReversed().join(" ")}\necho * >list\n%files\n/opt/*\n`;
  using dir = tempDir({ "a.spec": specOf("a", install) });
  const macros = [
    `_topdir ${dir.path}`,
    "_buildhost builder.example.org",
    "source_date_epoch_from_changelog 1",
    "use_source_date_epoch_as_buildtime 1",
    "build_mtime_policy clamp_to_source_date_epoch",
  ].flatMap((macro) => ["-D", macro]);
  const packages = ["RPMS/noarch/a-1-1.noarch.rpm", "SRPMS/a-1-1.src.rpm"];
  const builds = [];
  for (const env of PLACES) {
    const built = await run("buildrpm", ["-ba", ...macros, "a.spec"], { cwd: dir.path, env });
    assert.equal(built.code, 0, built.stderr);
    builds.push(packages.map((name) => Deno.readFileSync(dir.join(name))));
  }
  for (const build of builds.slice(1)) assert.deepEqual(build, builds[0]);
  const { stdout } = await run("qf", ["--qf", "[%{basenames} ]", dir.join(packages[0])]);
  assert.equal(stdout, `${[...files, "list"].sort().join(" ")} `);
});
