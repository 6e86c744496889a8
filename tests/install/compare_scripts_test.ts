import assert from "node:assert/strict";
import { needs } from "../support/mod.ts";
import { SHELL_ROOT } from "../support/roots.ts";
import { compareRoots, logging } from "./compare_roots.ts";

const real = needs(...SHELL_ROOT);
const PLAIN = ["%pre", "%post", "%preun", "%postun"];
const TRIGGERS = ["prein", "in", "un", "postun"].map((when) => `%trigger${when}`);
const FILE_TRIGGERS = ["in", "un", "postun"].flatMap((
  when,
) => [`%filetrigger${when}`, `%transfiletrigger${when}`]);

/** A package with one file, whose scriptlets log. */
const logged = (name: string, version: string, tags: string[] = [], openings = PLAIN) => ({
  name,
  version,
  tags,
  files: { [`/data/${name}/${version}`]: version },
  scripts: logging(`${name}-${version}`, ...openings),
});

for (const [language, option] of [["shell", ""], ["Lua", " -p <lua>"]]) {
  Deno.test(`${language} scriptlets and triggers run as under rpm`, real, async () => {
    const own = ["%pretrans", ...PLAIN, "%posttrans"].map((kind) => kind + option);
    const watching = (target: string) => TRIGGERS.map((kind) => `${kind}${option} -- ${target}`);
    const [, , upgraded] = await compareRoots([
      ...["1", "2"].map((version) => logged("app", version, [], [...own, ...watching("watcher")])),
      ...["1", "2"].map((version) =>
        logged("watcher", version, [], [...own, ...watching(version === "1" ? "app" : "app < 2")])
      ),
    ], [
      "-i watcher-1.rpm",
      "-i app-1.rpm",
      "-U app-2.rpm",
      "-U watcher-2.rpm",
      "-U --oldpackage app-1.rpm",
      "-e watcher app",
    ], { takeTurns: language === "shell" });
    assert.deepEqual(upgraded.log.filter((line) => line.includes("trans")), [
      "app-2 pretrans(2)",
      "app-2 posttrans(2)",
    ]);
  });

  Deno.test(`${language} file triggers run as under rpm`, real, async () => {
    const triggers = [
      ...FILE_TRIGGERS.map((kind) => `${kind}${option} -- /data/app`),
      `%filetriggerin${option} -P 5 -- /data/app/2`,
    ];
    const [, , upgraded] = await compareRoots(
      [logged("app", "1"), logged("app", "2"), logged("index", "1", [], [...PLAIN, ...triggers])],
      [
        "-i app-1.rpm",
        "-i index-1.rpm",
        "-U app-2.rpm",
        "-e app",
        "-i app-1.rpm",
        "-e index",
      ],
      { takeTurns: language === "shell" },
    );
    assert.deepEqual(upgraded.log.filter((line) => line.includes("filetrigger")), [
      "index-1 transfiletriggerun -- /data/app(1)",
      "index-1 filetriggerin -- /data/app(1 2)",
      "index-1 filetriggerin -P 5 -- /data/app/2(1 2)",
      "index-1 filetriggerun -- /data/app(1 1)",
      "index-1 filetriggerpostun -- /data/app(1 1)",
      "index-1 transfiletriggerin -- /data/app(1)",
      "index-1 transfiletriggerpostun -- /data/app(1)",
    ]);
  });
}

Deno.test("a dependency cycle is ordered as by rpm", real, async () => {
  const cycle = (version: string) => [
    logged("top", version, ["Requires: egg"]),
    logged("egg", version, ["Requires(pre): hen"]),
    logged("hen", version, ["Requires: nest"]),
    logged("nest", version, ["Requires: egg", `Requires: base = ${version}`]),
    logged("base", version),
  ];
  const all = (version: string) =>
    cycle(version).map(({ name }) => `${name}-${version}.rpm`).join(" ");
  const [installed] = await compareRoots([...cycle("1"), ...cycle("2")], [
    `-i ${all("1")}`,
    `-U ${all("2")}`,
    "! -e nest",
    "-e base egg hen nest top",
  ], { takeTurns: true });
  assert.ok(installed.log.indexOf("hen-1 post(1)") < installed.log.indexOf("egg-1 pre(1)"));
  assert.equal(installed.log[0], "base-1 pre(1)");
});

Deno.test("obsoletes, conflicts and freshening are as rpm's", real, async () => {
  const results = await compareRoots([
    logged("old", "1"),
    logged("new", "2", ["Obsoletes: old < 2", "Provides: old = 2"]),
    logged("user", "1", ["Requires: (old or absent)"]),
    logged("user", "2", ["Requires: (old >= 2 if new)"]),
    logged("rival", "1", ["Conflicts: new >= 2"]),
  ], [
    "-i user-1.rpm old-1.rpm rival-1.rpm",
    "! -U new-2.rpm",
    "-e rival",
    "-U new-2.rpm",
    "! -i old-1.rpm",
    "-F user-2.rpm rival-1.rpm",
    "! -U user-1.rpm",
    "-U --replacepkgs user-2.rpm",
  ]);
  assert.deepEqual(results[3].log, [
    "new-2 pre(1)",
    "new-2 post(1)",
    "old-1 preun(0)",
    "old-1 postun(0)",
  ]);
});

Deno.test("failing scriptlets stop what they stop under rpm", real, async () => {
  const failing = (version: string, kind: string) => {
    const description = logged("app", version);
    description.scripts[kind] += "exit 1";
    return description;
  };
  const results = await compareRoots([failing("1", "%preun"), failing("2", "%pre")], [
    "-i app-1.rpm",
    "! -U app-2.rpm",
    "! -e app",
    "-i --nopre app-2.rpm",
    "-e --allmatches --nopreun app",
  ]);
  assert.deepEqual(results[1].log, ["app-2 pre(2)"]);
});

Deno.test("triggers among the packages of one transaction run as under rpm", real, async () => {
  const watcher = (version: string) =>
    logged("watcher", version, ["Requires: left"], [
      ...PLAIN,
      ...TRIGGERS.map((kind) => `${kind} -- left, right, watcher`),
      ...FILE_TRIGGERS.map((kind) => `${kind} -- /data`),
    ]);
  const [installed] = await compareRoots(
    ["1", "2"].flatMap((version) => [
      logged("left", version),
      watcher(version),
      logged("right", version, ["Requires: watcher"]),
    ]),
    [
      "-i right-1.rpm watcher-1.rpm left-1.rpm",
      "-U right-2.rpm watcher-2.rpm left-2.rpm",
      "-U --oldpackage --notriggers right-1.rpm",
      "-U --noscripts right-2.rpm",
      "-e left watcher right",
    ],
  );
  assert.ok(installed.log.includes("watcher-1 triggerin -- left, right, watcher(1 1)"));
});
