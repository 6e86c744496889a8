import assert from "node:assert/strict";
import { runProgram, tempDir } from "../support/mod.ts";
import { CAPS, runCapped, specWith } from "./limits_support.ts";

const SECRET = "swordfish";
const lua = (code: string) => `%{lua: ${code}}`;
const url = (text: string) => `URL: x${text}`;

/** Lines that change the folder `work` when they are allowed to. */
const CHANGES = [
  "%(touch work/new)",
  "%(echo a > work/new)",
  "%(echo a | sed 'w work/new')",
  `%(echo a | awk '{print > "work/new"}')`,
  "%(echo `touch work/new`)",
  ...[
    "os.execute('touch work/new')",
    "io.popen('touch work/new'):close()",
    "rpm.execute('touch', 'work/new')",
    "rpm.spawn({'touch', 'work/new'})",
    "rpm.expand('%(touch work/new)')",
    "io.open('work/new', 'w'):close()",
    "io.open('work/old', 'a'):write('a'):close()",
    "io.open('work/old', 'r+'):write('a'):close()",
    "io.output('work/new')",
    "rpm.open('work/new', 'w'):close()",
    "os.remove('work/old')",
    "os.rename('work/old', 'work/new')",
    "posix.mkdir('work/new')",
    "posix.symlink('old', 'work/new')",
    "posix.link('work/old', 'work/new')",
    "posix.unlink('work/old')",
    "posix.chmod('work/old', 'a+x')",
    "posix.utime('work/old', 1, 1)",
  ].map(lua),
].map(url);

/** Lines that put the secret in URL when they are allowed to. */
const READS = [
  "%include private/tag",
  "%include specs/../private/tag",
  "%include specs/link/tag",
  "%include specs-too/tag",
  "%global _sourcedir %(echo $HOME)/private\n%include %{_sourcedir}/tag",
  `%{load:private/macros}\n${url("%{?secret}")}`,
  ...[
    "%(cat private/tag | cut -c6-)",
    "%(echo $TOKEN)",
    "%{getenv:TOKEN}",
    ...[
      "print(io.open('private/code.lua'):read())",
      "print(io.open('specs/link/code.lua'):read())",
      "print(io.lines('private/code.lua')())",
      "print(rpm.open('private/code.lua'):read())",
      "print(dofile('private/code.lua'))",
      "package.path = 'private/?.lua' print((require('code')))",
      "posix.chdir('private') print(dofile('code.lua'))",
      "rpm.load('private/macros') print(macros.secret)",
      "print(table.concat(posix.dir('private')))",
      "print(table.concat(rpm.glob('private/*')))",
      "print(os.getenv('TOKEN'))",
      "print(posix.getenv('TOKEN'))",
    ].map(lua),
  ].map(url),
];

function folder() {
  const dir = tempDir({
    "private/tag": `URL: ${SECRET}\n`,
    "private/macros": `%secret ${SECRET}\n`,
    "private/code.lua": `return"${SECRET}"`,
    [`private/${SECRET}`]: "",
    "specs-too/tag": `URL: ${SECRET}\n`,
    "specs/tag": "URL: beside\n",
    "rpmbuild/SOURCES/tag": "URL: source\n",
  });
  Deno.symlinkSync("../private", dir.join("specs/link"));
  return dir;
}

/** Writes a spec for each text, and runs a command on them all. */
function evaluate(dir: ReturnType<typeof folder>, command: string[], texts: string[]) {
  const specs = texts.map((text, index) => dir.write(`specs/${index}.spec`, specWith(text)));
  const env = { HOME: dir.path, TOKEN: SECRET, RPM_SHOWN: "shown" };
  return runCapped([...command, ...specs], { cwd: dir.path, env });
}

const QUERY = ["qf", "--srpm", "--qf", "%{url}\n"];
const READERS = [QUERY, ["evalspec", "-P"], ["lintspec"], ["getsources", "-l"]];

/** Gives each change a folder of its own, and a way to tell which were carried out. */
function stage(dir: ReturnType<typeof folder>) {
  const state = (index: number) =>
    JSON.stringify([...Deno.readDirSync(dir.join(`work${index}`))].map(({ name }) => {
      const { size, mode, mtime } = Deno.lstatSync(dir.join(`work${index}`, name));
      return [name, size, mode, mtime];
    }));
  const before = CHANGES.map((_, index) => {
    Deno.utimeSync(dir.write(`work${index}/old`, "old"), 1000, 1000);
    return state(index);
  });
  return {
    texts: CHANGES.map((text, index) => text.replaceAll("work/", `work${index}/`)),
    done: () => CHANGES.filter((_, index) => state(index) !== before[index]),
  };
}

Deno.test("a spec starts processes and writes only with --exec", CAPS, async () => {
  using dir = folder();
  const { texts, done } = stage(dir);
  for (const command of READERS) {
    const { code, stderr } = await evaluate(dir, command, texts);
    assert.ok(code < 2, stderr);
    assert.deepEqual(done(), [], command[0]);
    if (command === QUERY) assert.equal(stderr.match(/Pass --exec/g)?.length, texts.length, stderr);
  }
  const { stderr } = await evaluate(dir, [...QUERY, "--exec"], texts);
  assert.deepEqual(done(), CHANGES, stderr);
});

Deno.test("a spec reads other folders and variables only with --exec", CAPS, async () => {
  using dir = folder();
  for (const command of READERS) {
    const { code, stdout, stderr } = await evaluate(dir, command, READS);
    assert.ok(code < 2, stderr);
    assert.ok(!(stdout + stderr).includes(SECRET), stdout + stderr);
  }
  const { stdout, stderr } = await evaluate(dir, [...QUERY, "--exec"], READS);
  const shown = stdout.split("\n").filter((line) => line.includes(SECRET));
  assert.equal(shown.length, READS.length, stdout + stderr);
});

Deno.test("a spec reads its own folders and the usual variables", CAPS, async () => {
  using dir = folder();
  const { stdout, stderr } = await evaluate(dir, QUERY, [
    "%include specs/tag",
    "%include %{_sourcedir}/tag",
    url("%{getenv:RPM_SHOWN}"),
    url("%{exists:private/tag}"),
    url(lua("print(posix.stat('private/tag', 'size'))")),
  ]);
  assert.equal(stdout, "beside\nsource\nxshown\nx1\nx15\n", stderr);
});

Deno.test("a spec does not wait for a named pipe beside it", CAPS, async () => {
  using dir = folder();
  assert.equal((await runProgram("mkfifo", [dir.join("specs/pipe")])).code, 0);
  const texts = ["%include specs/pipe", url(lua("print(io.open('specs/pipe'):read())"))];
  const { code, stderr } = await evaluate(dir, QUERY, texts);
  assert.equal(code, 1);
  assert.equal(stderr.match(/Pass --exec/g)?.length, texts.length, stderr);
});
