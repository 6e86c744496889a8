import assert from "node:assert/strict";
import { needs } from "../support/mod.ts";
import { SHELL_ROOT } from "../support/roots.ts";
import { compareRoots } from "./compare_roots.ts";

const real = needs(...SHELL_ROOT);

Deno.test("config files are kept, saved and replaced as by rpm", real, async () => {
  const kinds = { plain: "%config", keep: "%config(noreplace)", optional: "%config(missingok)" };
  const cases = ["same", "changed", "dropped"].flatMap((packaged) =>
    ["untouched", "edited", "early", "removed", "ahead"].flatMap((local) =>
      Object.entries(kinds).map(([kind, flags]) => (
        { path: `/etc/${kind}-${packaged}-${local}`, flags, packaged, local }
      ))
    )
  );
  const conf = (version: string) => ({
    name: "conf",
    version,
    files: Object.fromEntries(
      cases.filter(({ packaged }) => packaged !== "dropped" || version === "1").map((
        { path, flags, packaged },
      ) => [path, { flags, text: packaged === "changed" ? version : "1" }]),
    ),
  });
  const set = (wanted: string, text: string | null) =>
    Object.fromEntries(cases.filter(({ local }) => local === wanted).map((c) => [c.path, text]));
  const [installed, upgraded, , erased] = await compareRoots([conf("1"), conf("2")], [
    set("early", "early"),
    "-i conf-1.rpm",
    { ...set("edited", "edit"), ...set("removed", null), ...set("ahead", "2") },
    "-U conf-2.rpm",
    set("edited", "second edit"),
    "-U --oldpackage conf-1.rpm",
    "-e conf",
  ], { takeTurns: true });
  assert.match(installed.tree["/etc/plain-same-early.rpmorig"], /early$/);
  assert.match(upgraded.tree["/etc/plain-changed-edited.rpmsave"], /edit$/);
  assert.match(upgraded.tree["/etc/keep-changed-edited.rpmnew"], /2$/);
  assert.match(erased.tree["/etc/keep-changed-edited.rpmsave"], /second edit$/);
});

Deno.test("links, ghosts, owners and shared folders are as rpm's", real, async () => {
  const shared = { "/srv": { dir: true }, "/srv/common": "common" };
  const app = (version: string) => ({
    name: "app",
    version,
    files: {
      ...shared,
      "/srv/app": { dir: true, flags: `%attr(75${version},service,service)` },
      "/srv/app/first": `linked ${version}`,
      "/srv/app/second": { hardLink: "/srv/app/first" },
      [`/srv/app/third-${version}`]: { hardLink: "/srv/app/first" },
      "/srv/app/empty": "",
      "/srv/app/with space": "same",
      "/srv/app/setuid": { text: version, flags: "%attr(4755,service,root)" },
      "/srv/app/current": { symlink: `third-${version}` },
      "/srv/app/turns": version === "1" ? "a file" : { symlink: "first" },
      "/srv/app/ghost": { flags: "%ghost" },
      "/srv/app/absent": { flags: "%ghost" },
      "/srv/app/ghost.conf": { flags: "%ghost %config" },
      [`/unowned/${version}/file`]: version,
    },
  });
  const [, upgraded, , erased, last] = await compareRoots(
    [app("1"), app("2"), { name: "other", files: shared }],
    [
      "-i app-1.rpm other-1.rpm",
      { "/srv/app/ghost": "state", "/srv/app/ghost.conf": "mine", "/srv/app/with space": "edit" },
      "-U app-2.rpm",
      "-U --oldpackage app-1.rpm",
      "-e app",
      "-e other",
    ],
    { takeTurns: true },
  );
  assert.match(upgraded.tree["/srv/app/third-2"], /3 links/);
  assert.match(upgraded.tree["/srv/app/ghost"], /state$/);
  assert.ok(erased.tree["/srv/common"] && !last.tree["/srv/common"]);
});

Deno.test("file conflicts, exclusions and relocation are as rpm's", real, async () => {
  const results = await compareRoots([
    { name: "one", files: { "/opt/file": "one" } },
    { name: "two", files: { "/opt/file": "two", "/opt/two": "two" } },
    {
      name: "moved",
      tags: ["Prefix: /usr"],
      files: { "/usr/lib/a": "a", "/usr/skip/b": "b", "/usr/doc/c": { text: "c", flags: "%doc" } },
      scripts: {
        "%post": "echo $RPM_INSTALL_PREFIX0 >>/log",
        "%postun": "echo $RPM_INSTALL_PREFIX0 >>/log",
      },
    },
  ], [
    "-i one-1.rpm",
    "! -i two-1.rpm",
    "-i --replacefiles two-1.rpm",
    "-e one",
    "-i --prefix /elsewhere --excludedocs moved-1.rpm",
    "-U --force --excludepath /usr/skip moved-1.rpm",
    "-e --justdb two",
    "-e moved",
  ]);
  assert.deepEqual(results[4].log, ["/elsewhere"]);
});

Deno.test("config files that change kind or owner fare as under rpm", real, async () => {
  const config = (text: string) => ({ text, flags: "%config" });
  const [, upgraded] = await compareRoots([
    {
      name: "first",
      files: {
        "/etc/moves": config("same"),
        "/etc/to-link": config("1"),
        "/etc/to-plain": config("1"),
        "/etc/to-config": "1",
        "/etc/to-ghost": config("1"),
        "/etc/to-folder": "1",
        "/etc/link": { symlink: "one", flags: "%config(noreplace)" },
      },
    },
    {
      name: "second",
      tags: ["Obsoletes: first"],
      files: {
        "/etc/moves": config("same"),
        "/etc/to-link": { symlink: "moves", flags: "%config" },
        "/etc/to-plain": "2",
        "/etc/to-config": config("2"),
        "/etc/to-ghost": { flags: "%ghost %config" },
        "/etc/to-folder": { dir: true },
        "/etc/link": { symlink: "two", flags: "%config(noreplace)" },
      },
    },
  ], [
    "-i first-1.rpm",
    Object.fromEntries(
      ["moves", "to-link", "to-plain", "to-config", "to-ghost"].map((
        name,
      ) => [`/etc/${name}`, "edit"]),
    ),
    "-U second-1.rpm",
    "-e second",
  ]);
  assert.match(upgraded.tree["/etc/moves"], /edit$/);
});

Deno.test("a folder reached through a symlink is shared as under rpm", real, async () => {
  const [, , , upgraded] = await compareRoots([
    { name: "layout", files: { "/usr/lib": { dir: true }, "/lib": { symlink: "usr/lib" } } },
    { name: "app", version: "1", files: { "/lib/app": "1" } },
    { name: "app", version: "2", files: { "/usr/lib/app": "2" } },
    { name: "rival", files: { "/usr/lib/app": "rival" } },
  ], ["-i layout-1.rpm", "-i app-1.rpm", "! -i rival-1.rpm", "-U app-2.rpm", "-e app layout"]);
  assert.match(upgraded.tree["/usr/lib/app"], /2$/);
});

Deno.test("a config file that %pretrans writes is saved, as by rpm", real, async () => {
  const early = {
    name: "early",
    files: { "/early.conf": { flags: "%config", text: "packaged" } },
    scripts: {
      "%pretrans -p <lua>": `local f = io.open("/early.conf", "w") f:write("x") f:close()`,
    },
  };
  const [installed] = await compareRoots([early], ["-i early-1.rpm"]);
  assert.match(installed.tree["/early.conf.rpmorig"], /x$/);
});
