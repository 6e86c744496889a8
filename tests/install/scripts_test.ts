import assert from "node:assert/strict";
import { decodeBytes } from "../../lib/base/mod.ts";
import { Header, setFilePaths, Tag } from "../../lib/header/mod.ts";
import { ScriptRunner, TransactionScripts } from "../../lib/install/scripts/mod.ts";
import { MacroContext } from "../../lib/macro/mod.ts";
import { Sense } from "../../lib/requirement/mod.ts";
import { needs, tempDir } from "../support/mod.ts";

function pkg(name, version, tags = {}) {
  const header = new Header();
  const all = { NAME: name, VERSION: version, RELEASE: "1", ARCH: "noarch", ...tags };
  for (const [tag, value] of Object.entries(all)) header.set(Tag[tag], value);
  header.setDependencies("provides", [{ name, flags: Sense.EQUAL, version: `${version}-1` }]);
  setFilePaths(header, [`/${name}/f${version}`, `/${name}/shared`]);
  return header;
}

const lua = (tag, body) => ({ [tag]: body, [`${tag}PROG`]: ["<lua>"] });
const element = (action, header, more = {}) => ({ action, header, label: "", files: [], ...more });
const LOG = `local t = { WHO, table.unpack(arg, 2) }
  if rpm.next_file then for path in rpm.next_file do t[#t + 1] = path end end
  print(table.concat(t, " "))`;
const log = (who) => LOG.replace("WHO", `"${who}"`);

/** Tags for triggers, each given as [event, target, priority, comparison, version]. */
function triggers(who, family, list) {
  return {
    [`${family}SCRIPTS`]: list.map(([event]) => log(`${who} ${family.toLowerCase()}${event}`)),
    [`${family}SCRIPTPROG`]: list.map(() => "<lua>"),
    [`${family}INDEX`]: list.map((_, index) => index),
    [`${family}NAME`]: list.map((it) => it[1]),
    [`${family}VERSION`]: list.map((it) => it[4] ?? ""),
    [`${family}FLAGS`]: list.map((it) => Sense[`TRIGGER${it[0].toUpperCase()}`] | it[3]),
    ...family !== "TRIGGER" && { [`${family}PRIORITIES`]: list.map((it) => it[2] ?? 1_000_000) },
  };
}

function logging(name, version) {
  const tags = "PRETRANS PREIN POSTIN POSTTRANS PREUNTRANS PREUN POSTUN POSTUNTRANS".split(" ");
  const scripts = tags.map((tag) => lua(tag, log(`${name}${version} ${tag.toLowerCase()}`)));
  return pkg(name, version, Object.assign({}, ...scripts));
}

function runnerIn(root, options = {}) {
  const seen = { text: "", messages: [] };
  const runner = new ScriptRunner({
    root,
    capture: true,
    output: (_, bytes) => seen.text += decodeBytes(bytes),
    report: (level, message) => seen.messages.push(`${level}: ${message}`),
    ...options,
  });
  return { runner, seen };
}

async function upgradeLog(skip = []) {
  using root = tempDir();
  const watcher = pkg("a", "1", {
    ...triggers("a", "TRIGGER", [
      ["prein", "b"],
      ["in", "b", 0, Sense.GREATER, "1"],
      ["un", "b"],
      ["postun", "b", 0, Sense.GREATER, "1"],
    ]),
    ...triggers("a", "FILETRIGGER", [["in", "/b", 5], ["in", "/b/f"], ["postun", "/b"]]),
    ...triggers("a", "TRANSFILETRIGGER", [["in", "/b"], ["un", "/b"], ["postun", "/b"]]),
  });
  const [old, install] = [logging("b", "1"), element("install", logging("b", "2"))];
  const erase = element("erase", old, { number: 2, replacedBy: install });
  const { runner, seen } = runnerIn(root.path, { skip });
  const installed = [{ number: 1, header: watcher }, { number: 2, header: old }];
  const scripts = new TransactionScripts(runner, [install, erase], installed);
  assert.equal((await scripts.beforeTransaction()).size, 0);
  assert.ok(await scripts.beforeInstall(install));
  await scripts.afterInstall(install);
  assert.ok(await scripts.beforeErase(erase));
  await scripts.afterErase(erase);
  await scripts.afterTransaction();
  assert.deepEqual(seen.messages, []);
  return seen.text.split("\n").slice(0, -1);
}

Deno.test("an upgrade runs scripts in rpm's order, with its arguments", async () => {
  assert.deepEqual(await upgradeLog(), [
    "b2 pretrans 2",
    "b1 preuntrans 1",
    "a transfiletriggerun 1 /b/f1 /b/shared",
    "a triggerprein 1 1",
    "b2 prein 2",
    "a filetriggerin 1 2 /b/f2",
    "b2 postin 2",
    "a triggerin 1 2",
    "a filetriggerin 1 2 /b/f2 /b/shared",
    "a triggerun 1 1",
    "b1 preun 1",
    "a filetriggerpostun 1 1 /b/f1",
    "b1 postun 1",
    "b2 posttrans 2",
    "b1 postuntrans 1",
    "a transfiletriggerin 1 /b/f2 /b/shared",
    "a transfiletriggerpostun 1",
  ]);
});

Deno.test("each --no flag turns off its own scripts", async () => {
  const all = await upgradeLog();
  const cases = {
    scripts: /./,
    triggers: /trigger/,
    triggerin: /triggerin/,
    post: /postin/,
    pretrans: /pretrans|transfiletriggerun/,
    posttrans: /posttrans|transfiletrigger(in|postun)/,
  };
  for (const [flag, gone] of Object.entries(cases)) {
    assert.deepEqual(await upgradeLog([flag]), all.filter((line) => !gone.test(line)), flag);
  }
});

Deno.test("a failed %pretrans skips the package and its erase, and %post only warns", async () => {
  using root = tempDir();
  const { runner, seen } = runnerIn(root.path);
  const header = pkg("b", "2", { ...lua("PRETRANS", "error('no')"), ...lua("POSTIN", "(") });
  const install = element("install", header);
  const erase = element("erase", logging("b", "1"), { number: 1, replacedBy: install });
  const scripts = new TransactionScripts(runner, [install, erase], [erase]);
  assert.deepEqual([...await scripts.beforeTransaction()], [install, erase]);
  await scripts.afterTransaction();
  assert.equal(seen.text, "");
  assert.ok(await runner.run(header, "post", [1]));
  assert.match(seen.messages[0], /^error: %pretrans\(b-2-1.noarch\) scriptlet failed, .*:1: no$/);
  assert.match(seen.messages[1], /^warning: %post\(b-2-1.noarch\) scriptlet failed/);
});

Deno.test("Lua sees the root's files, users and prefixes", async () => {
  using dir = tempDir({
    "root/etc/passwd": "web:x:77:78::/:/bin/sh\n",
    "root/macros": "%loaded yes\n",
    "beside": "",
  });
  const { runner, seen } = runnerIn(dir.join("root"));
  const body = `posix.symlink("/etc", "/abs"); posix.symlink("..", "/up")
    io.open("/abs/one", "w"):close(); io.open("/up/two", "w"):close(); io.open("../three", "w"):close()
    rpm.load("/macros")
    print(posix.getpasswd("web", "uid"), posix.stat("/abs", "type"), RPM_INSTALL_PREFIX[1])
    print(rpm.expand("%loaded %{exists:/macros} %{exists:${dir.join("beside")}} %{lua:print(1)}"))
    posix.unlink("/abs"); posix.chdir("/etc")`;
  const tags = { ...lua("PREIN", body), ...lua("POSTIN", "print(posix.getcwd(), arg[2] == 1)") };
  const header = pkg("a", "1", { ...tags, INSTPREFIXES: ["/opt"] });
  await runner.run(header, "pre", [1]);
  for (const _ of [1, 2]) await runner.run(header, "post", [1]);
  assert.deepEqual(seen, { text: "77\tlink\t/opt\nyes 1 0 1\n/\ttrue\n/\ttrue\n", messages: [] });
  for (const name of ["etc/one", "two", "three"]) assert.equal(dir.read(`root/${name}`), "");
  assert.equal([...Deno.readDirSync(dir.path)].length, 2);
});

Deno.test("-e and -q expand a script, and %(…) is never run outside the root", async () => {
  using root = tempDir();
  const macros = new MacroContext({ exec: true });
  macros.define("word hello");
  const { runner, seen } = runnerIn(root.path, { macros });
  const run = (body) =>
    runner.run(pkg("a", "1", { ...lua("PREIN", body), PREINFLAGS: 3 }), "pre", [1]);
  assert.ok(await run('print("%word %%{name}")'));
  assert.ok(await run("%{define word changed}"));
  assert.ok(await run('print("%word", posix.umask())'));
  assert.equal(seen.text, "hello a\nhello\trwxr-xr-x\n");
  assert.equal(await run(`-- %(touch ${root.join("ran")})`), false);
  assert.deepEqual([...Deno.readDirSync(root.path)], []);
});

Deno.test("scripts that cannot run are named beforehand", () => {
  using root = tempDir();
  const check = (tags, skip) =>
    runnerIn(root.path, { skip }).runner
      .checkPossible([element("install", pkg("a", "1", { ARCH: "sh3", ...tags }))]);
  assert.match(check({ POSTIN: ":" })[0], /^Cannot run %post\(a-1-1.sh3\): .*--noscripts/);
  assert.deepEqual(check({ POSTIN: ":" }, ["post"]), []);
  assert.deepEqual(check(lua("POSTIN", "print(1)")), []);
});

Deno.test("programs run inside the root", needs("root", "busybox", "ldd"), async () => {
  using root = tempDir({ "marker": "inside\n" });
  const copy = `mkdir bin; cp "$(command -v busybox)" bin/sh
    for lib in $(ldd bin/sh | grep -o '/[^ ]*'); do cp -L --parents "$lib" .; done`;
  new Deno.Command("sh", { args: ["-c", copy], cwd: root.path }).outputSync();
  const { runner, seen } = runnerIn(root.path);
  const header = pkg("a", "1", {
    PREIN: 'read x </marker; echo "$x $1 $PWD $RPM_INSTALL_PREFIX $RPM_INSTALL_PREFIX1"; exit 3',
    INSTPREFIXES: ["/opt", "/srv"],
    ...lua(
      "POSTIN",
      `posix.chdir("/bin"); rpm.spawn({ "sh", "-c", "read x; echo $x $PWD" }, { stdin = "/marker" })`,
    ),
    ...triggers("a", "TRANSFILETRIGGER", [["in", "/a"]]),
    TRANSFILETRIGGERSCRIPTS: ["while read x; do echo $x; done"],
    TRANSFILETRIGGERSCRIPTPROG: ["/bin/sh"],
  });
  const install = element("install", header);
  assert.deepEqual(runner.checkPossible([install]), []);
  const scripts = new TransactionScripts(runner, [install], []);
  assert.equal(await scripts.beforeInstall(install), false);
  await scripts.afterInstall(install);
  await scripts.afterTransaction();
  assert.deepEqual(seen, {
    text: "inside 1 / /opt /srv\ninside /bin\n/a/f1\n/a/shared\n",
    messages: ["error: %pre(a-1-1.noarch) scriptlet failed, exit status 3"],
  });
  assert.deepEqual([...Deno.readDirSync(root.join("var/tmp"))], []);
});
