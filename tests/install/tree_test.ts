import assert from "node:assert/strict";
import {
  filePaths,
  filesOf,
  Header,
  originalFilePaths,
  setFilePaths,
  Tag,
} from "../../lib/header/mod.ts";
import {
  checkFiles,
  eraseFiles,
  installFiles,
  relocate,
  RootTree,
  setPermissions,
} from "../../lib/install/tree/mod.ts";
import { openSource, readPackage } from "../../lib/package/mod.ts";
import { needs, runProgram, tempDir } from "../support/mod.ts";

const RPM = needs("rpm", "rpmbuild");
const AS_ROOT = { ignore: RPM.ignore || Deno.uid() !== 0 };

async function shell(folder, script) {
  const { code, stdout, stderr } = await runProgram("sh", ["-ec", `cd '${folder}'\n${script}`]);
  assert.equal(code, 0, stderr);
  return stdout;
}

async function build(dir, name, version, install, files, tags = "") {
  dir.write(
    "p.spec",
    `Name: ${name}\nVersion: ${version}\nRelease: 1\nSummary: s\nLicense: MIT\nBuildArch: noarch
AutoReqProv: no\n${tags}\n%description\nd\n%install\ncd %{buildroot}\n${install}\n%files\n${files}\n`,
  );
  await shell(
    dir.path,
    `rpmbuild -bb -D "_topdir $PWD/top" -D '__os_install_post %{nil}' -D '__check_files %{nil}' p.spec`,
  );
  return dir.join(`top/RPMS/noarch/${name}-${version}-1.noarch.rpm`);
}

/** A root whose database is a list. `change` upgrades to some packages and erases others. */
function machine(root) {
  const tree = new RootTree(root);
  const state = { installed: [], tree, change };
  let next = 1;
  async function change(paths, erase = [], flags = {}) {
    const warnings = [], elements = [], names = [...erase];
    for (const path of paths) {
      const pkg = await readPackage(await openSource(path));
      const label = path.split("/").pop().slice(0, -4);
      const { header } = relocate(pkg.header, label, flags);
      names.push(header.string(Tag.NAME));
      elements.push({ action: "install", header, label, files: filesOf(header), pkg });
    }
    for (const old of state.installed.filter((p) => names.includes(p.header.string(Tag.NAME)))) {
      elements.push({ ...old, action: "erase", label: "old", files: filesOf(old.header) });
    }
    try {
      const warn = (text) => warnings.push(text);
      const plan = await checkFiles(elements, state.installed, tree, { ...flags, warn });
      if (plan.problems.length > 0) return plan.problems;
      for (const element of elements) {
        if (element.action === "erase") {
          eraseFiles(element, plan);
          state.installed = state.installed.filter(({ number }) => number !== element.number);
          continue;
        }
        element.header.set(Tag.FILESTATES, await installFiles(element, element.pkg, plan));
        for (const { number, index, state: taken } of plan.takenOver.get(element)) {
          const { header } = state.installed.find((pkg) => pkg.number === number);
          header.set(Tag.FILESTATES, header.numbers(Tag.FILESTATES).with(index, taken));
        }
        state.installed.push({ number: next++, header: element.header });
      }
      return warnings;
    } finally {
      for (const { pkg } of elements) await pkg?.reader.close();
    }
  }
  return state;
}

/** Runs each step through rpm and through the library, and compares the trees and the messages. */
function twins(dir) {
  const ours = machine(dir.join("ours"));
  const edit = (script) =>
    shell(dir.path, `for r in ours real; do mkdir -p $r; (cd $r; ${script}); done`);
  const list = (root) =>
    shell(
      dir.join(root),
      `find . -mindepth 1 -path ./db -prune -o -type f -printf '%p %m %U %G %n ' -exec cat {} ';' \
        -printf '\\n' -o -printf '%p %y %m %U %G %l\\n' | sort`,
    );
  async function step(args, paths, erase, flags) {
    const messages = await ours.change(paths, erase, flags);
    const { stderr } = await runProgram("rpm", [
      ...["--root", dir.join("real"), "--dbpath", "/db", "--nodeps"],
      ...[...args, ...paths, ...erase ?? []],
    ]);
    assert.equal(await list("ours"), await list("real"));
    const expected = stderr.split("\n").filter((line) => line && !line.startsWith("rpm: "))
      .map((line) => line.replace(/^(warning: |\t)/, ""));
    // Where a removal fails, rpm 4.18 gives the file's name without its folder.
    const plain = (lines) => lines.map((line) => line.replace(/\S*\/(?=\S*: remove)/, "")).sort();
    assert.deepEqual(plain(messages), plain(expected));
  }
  return { edit, step };
}

Deno.test("config files, links, ghosts and owners go as in rpm", AS_ROOT, async () => {
  using dir = tempDir();
  const version = (v) =>
    build(
      dir,
      "a",
      v,
      `mkdir -p etc d/empty d/ghosts
for f in plain save new orig orignew ok gone lost only${v}; do echo ${v} > etc/$f; done
echo same > etc/same; echo ${v} > d/one; ln d/one d/two; ln -s one d/link; ln -s v${v} etc/link
echo > d/owned; mkfifo d/fifo`,
      `%config /etc/plain\n%config /etc/save\n%config(noreplace) /etc/new\n%config /etc/orig
%config(noreplace) /etc/orignew\n%config(missingok) /etc/ok\n%config /etc/gone\n/etc/lost
%config /etc/only${v}\n%config /etc/same\n%config /etc/link\n%ghost /etc/ghost
%ghost %config /etc/ghostconf\n%dir /d\n%attr(700,svc,svc) /d/empty\n/d/one\n/d/two\n/d/link
%ghost %dir /d/ghosts\n%attr(4750,svc,svc) /d/owned`,
    );
  const { edit, step } = twins(dir);
  await edit(`mkdir etc; echo svc:x:77:78::/:/bin/sh > etc/passwd; echo svc:x:78: > etc/group
    echo mine | tee etc/orig etc/orignew etc/lost etc/ghost etc/ghostconf`);
  await step(["-U"], [await version(1)]);
  await edit(
    "echo edit | tee etc/save etc/new etc/same etc/only1; rm etc/ok etc/gone; ln -sfn x etc/link",
  );
  const second = await version(2);
  await step(["-U"], [second]);
  await step(["-U", "--replacepkgs", "--allfiles"], [second], [], { allFiles: true });
  await edit("rm etc/lost; echo > d/empty/mine");
  await step(["-e"], [], ["a"]);
});

Deno.test("exclusions and relocations go as in rpm", AS_ROOT, async () => {
  using dir = tempDir();
  const path = await build(
    dir,
    "a",
    1,
    "mkdir -p opt/a/doc/sub opt/a/x opt/ab; echo | tee opt/a/doc/sub/r opt/a/x/f opt/a/f opt/ab/f",
    "%dir /opt/a\n%dir /opt/a/doc\n%dir /opt/a/doc/sub\n%doc /opt/a/doc/sub/r\n/opt/a/x\n/opt/a/f\n/opt/ab",
    "Prefix: /opt/a",
  );
  const { edit, step } = twins(dir);
  await edit("true");
  for (
    const [args, flags] of [
      [["--excludedocs"], { excludeDocs: true }],
      [["--excludepath", "/opt/a/x"], { excludePaths: ["/opt/a/x"] }],
      [["--prefix", "/srv/b"], { prefix: "/srv/b" }],
    ]
  ) {
    await step(["-U", ...args], [path], [], flags);
    await step(["-e"], [], ["a"]);
  }
});

Deno.test("conflicts and shared files go as in rpm, through symlinks too", AS_ROOT, async () => {
  using dir = tempDir();
  const make = (name, folder, text) =>
    build(dir, name, 1, `mkdir -p ${folder}; echo ${text} > ${folder}/x`, `/${folder}/x`);
  const base = await build(dir, "base", 1, "mkdir -p usr/bin; ln -s usr/bin bin", "/usr\n/bin");
  const [a, b, c] = [
    await make("a", "usr/bin", 1),
    await make("b", "bin", 2),
    await make("c", "bin", 1),
  ];
  const { edit, step } = twins(dir);
  await edit("true");
  await step(["-U", "--noorder"], [base, a, b]);
  await step(["-U", "--noorder"], [base, a, c]);
  await step(["-U"], [b]);
  await step(["-e"], [], ["a"]);
  await step(["-U", "--replacefiles"], [b], [], { replaceFiles: true });
  await step(["-e"], [], ["b"]);
  await step(["-e"], [], ["c"]);
});

Deno.test("a package's symlink leads to the root's own copy of its target", RPM, async () => {
  using dir = tempDir({ "outside/f": "mine" });
  const link = await build(
    dir,
    "l",
    1,
    `ln -s ${dir.join("outside")} l; ln -s ../.. up`,
    "/l\n/up",
  );
  const files = await build(dir, "f", 1, "mkdir l up; echo new | tee l/f up/g", "/l/f\n/up/g");
  const { change } = machine(dir.join("a/root"));
  assert.deepEqual(await change([link, files]), []);
  assert.equal(dir.read(`a/root${dir.path}/outside/f`), "new\n");
  assert.equal(dir.read("a/root/g"), "new\n");
  await change([], ["f"]);
  assert.equal(dir.read("outside/f"), "mine");
});

Deno.test("a rerun clears temporary files and keeps the saved config", RPM, async () => {
  using dir = tempDir();
  const version = (v) => build(dir, "a", v, `echo ${v} | tee c f`, "%config /c\n/f");
  const [first, second] = [await version(1), await version(2)];
  const root = machine(dir.join("root"));
  await root.change([first]);
  dir.write("root/c", "edit");
  const cut = dir.write("cut.rpm", Deno.readFileSync(second).slice(0, -30));
  await assert.rejects(root.change([cut]));
  assert.equal(await shell(dir.join("root"), "ls -A; cat f c"), "c\nf\n1\nedit");

  const before = [...root.installed];
  await root.change([second]);
  root.installed = before;
  dir.write("root/.rpmkit-new-1", "half");
  await root.change([second]);
  assert.equal(await shell(dir.join("root"), "ls -A; cat c c.rpmsave"), "c\nc.rpmsave\nf\n2\nedit");

  const { mode } = Deno.statSync(dir.join("root/f"));
  Deno.chmodSync(dir.join("root/f"), 0o700);
  setPermissions(root.installed[0].header, root.tree);
  assert.equal(Deno.statSync(dir.join("root/f")).mode, mode);
});

function element(label, tags) {
  const header = new Header().set(Tag.OLDFILENAMES, ["/x"]).set(Tag.FILEMODES, [0o100755]);
  for (const [tag, value] of Object.entries(tags)) header.set(Tag[tag], [value]);
  return { action: "install", label, header, files: filesOf(header) };
}

Deno.test("the 64-bit file wins in either order, and what cannot fit is refused", async () => {
  using dir = tempDir();
  const tree = new RootTree(dir.path);
  const [narrow, wide] = [1, 2].map((n) =>
    element(`p${n}`, { FILECOLORS: n, FILEDIGESTS: `${n}` })
  );
  for (const order of [[narrow, wide], [wide, narrow]]) {
    const { problems, claims } = await checkFiles(order, [], tree);
    assert.deepEqual([problems, claims.get(narrow)[0].state, claims.get(wide)[0].state], [
      [],
      4,
      0,
    ]);
  }
  const huge = element("huge", { LONGFILESIZES: 2 ** 52 });
  const { problems } = await checkFiles([huge], [], tree);
  assert.match(
    problems[0],
    /^installing package huge needs \d+MB more space on the \/ filesystem$/,
  );
  assert.deepEqual((await checkFiles([huge], [], tree, { ignoreSize: true })).problems, []);
});

Deno.test("a path that is no prefix moves only with badReloc", () => {
  const packaged = new Header().set(Tag.NAME, "a");
  setFilePaths(packaged, ["/opt/a", "/opt/a/f", "/opt/ab"]);
  const relocations = [{ from: "/opt/a/", to: "/c" }];
  assert.deepEqual(relocate(packaged, "a-1-1", { relocations }).problems, [
    "path /opt/a in package a-1-1 is not relocatable",
  ]);
  const { header, problems } = relocate(packaged, "a-1-1", { relocations, badReloc: true });
  assert.deepEqual([problems, filePaths(header)], [[], ["/c", "/c/f", "/opt/ab"]]);
  assert.deepEqual(originalFilePaths(header), filePaths(packaged));
});
