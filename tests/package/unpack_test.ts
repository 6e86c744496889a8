import assert from "node:assert/strict";
import { concatBytes } from "../../lib/base/mod.ts";
import { FileFlag, filesOf } from "../../lib/header/mod.ts";
import {
  archivePackage,
  copyCpio,
  cpioWriter,
  extractPackage,
  hasPlainCpio,
  tarWriter,
} from "../../lib/package/mod.ts";
import { CONFORMANCE, needs, run, runProgram, tempDir } from "../support/mod.ts";
import { archiveOf, type Crafted, MTIME, open, packageOf, sha256 } from "./crafted_payload.ts";

/** Every path under a folder. cpio does not keep the times of folders and symlinks. */
function tree(root: string, under = "", found: Record<string, unknown[]> = {}) {
  for (const { name } of Deno.readDirSync(root + under)) {
    const path = `${under}/${name}`;
    const { mode, mtime, nlink, isFile, isSymlink, isDirectory } = Deno.lstatSync(root + path);
    found[path] = isFile
      ? [mode, mtime!.getTime() / 1000, nlink, sha256(Deno.readFileSync(root + path))]
      : [mode, isSymlink ? Deno.readLinkSync(root + path) : ""];
    if (isDirectory) tree(root, path, found);
  }
  return found;
}

async function unpackWith(program: "cpio" | "tar", chunks: Uint8Array[]) {
  using dir = tempDir();
  const args = program === "tar" ? ["-xp", "--no-same-owner"] : ["-idm", "--no-absolute-filenames"];
  const result = await runProgram(program, args, { stdin: concatBytes(chunks), cwd: dir.path });
  assert.equal(result.code, 0, result.stderr);
  return tree(dir.path);
}

Deno.test(
  "every sample package unpacks as its header and rpm2cpio say",
  needs("conformance", "rpm2cpio", "cpio", "tar"),
  async (t) => {
    for (const { name } of Deno.readDirSync(`${CONFORMANCE}/packages`)) {
      await t.step(name, async () => {
        const path = `${CONFORMANCE}/packages/${name}`;
        const bytes = Deno.readFileSync(path);
        using dir = tempDir();
        const pkg = await open(bytes);
        await extractPackage(pkg, dir.path);
        const ours = tree(dir.path);
        if (hasPlainCpio(pkg) && pkg.lead[4] === 3) {
          const theirs = (await runProgram("rpm2cpio", [path])).bytes;
          assert.deepEqual(ours, await unpackWith("cpio", [theirs]));
          const copy: Uint8Array[] = [];
          await copyCpio(await open(bytes), (chunk) => copy.push(chunk));
          assert.equal(sha256(concatBytes(copy)), sha256(theirs));
        } else {
          for (const file of filesOf(pkg.header).filter(({ flags }) => !(flags & FileFlag.GHOST))) {
            const rest = file.digest ? [file.mtime, file.nlink, file.digest] : [file.linkTo];
            assert.deepEqual(ours[file.path], [file.mode, ...rest], file.path);
          }
        }
        for (const format of ["cpio", "tar"] as const) {
          const chunks: Uint8Array[] = [];
          const writer = await (format === "tar" ? tarWriter : cpioWriter)((c) => chunks.push(c));
          await archivePackage(await open(bytes), writer);
          await writer.finish();
          assert.deepEqual(await unpackWith(format, chunks), ours);
        }
      });
    }
  },
);

async function extract(files: Crafted[], folder: string) {
  const errors: string[] = [];
  const onError = (error: Error) => errors.push(error.message);
  await extractPackage(await open(packageOf(files)), folder, { onError });
  return errors.join("\n");
}

Deno.test("nothing is written outside the target", async () => {
  using dir = tempDir({ "outside/file": "kept" });
  const outside = dir.join("outside");
  const before = tree(dir.path);
  const text = "changed";
  const cases: [Crafted[], RegExp][] = [
    [[{ path: "/../outside/file", text }], /holds "\.\."/],
    [[{ path: "a/../../outside/new", text }], /holds "\.\."/],
    [[{ path: `/${outside}/file`, text }], /^$/],
    [[{ path: "/l", link: outside }, { path: "/l/file", text }], /is a symlink/],
    [[{ path: "/l", link: "../outside" }, { path: "/l/a/b", text }], /is a symlink/],
    [[{ path: "/l", link: "../outside/new" }, { path: "/l/b", text }], /is a symlink/],
    [[{ path: "/l", link: outside }, { path: "/l/.", mode: 0o40700 }], /is a symlink/],
    [[{ path: "/a/l", link: `${outside}/file` }, { path: "/a/./l", text }], /^$/],
    [[{ path: "/d", mode: 0o40700 }, { path: "/d/.", link: outside }], /Is a directory/],
    [[{ path: "/", link: outside }], /replace the target/],
    [[{ path: "/a", text, inode: 1 }, { path: "/../outside/file", text, inode: 1 }], /"\.\."/],
    [[
      { path: "/a/l", link: "." },
      { path: "/a/l/x", text },
      { path: "/a/./l", link: outside },
      { path: "/a/l/file", text },
    ], /is a symlink/],
  ];
  for (const [files, expected] of cases) {
    assert.match(await extract(files, dir.join("out")), expected);
    Deno.removeSync(dir.join("out"), { recursive: true });
    assert.deepEqual(tree(dir.path), before, JSON.stringify(files));
  }
});

Deno.test("read-only links and folders, special modes and times come out right, twice", async () => {
  using dir = tempDir();
  const files = [
    { path: "/d", mode: 0o40555 },
    { path: "/d/a", text: "x", inode: 1, mode: 0o100444 },
    { path: "/d/b", text: "x", inode: 1, mode: 0o100444 },
    { path: "/d/fifo", mode: 0o10640 },
    { path: "/d/l", link: "a" },
    { path: "/d/s", text: "y", mode: 0o104755 },
  ];
  for (const _ of [1, 2]) {
    assert.equal(await extract(files, dir.path), "");
    for (const { path, mode = 0o120777, inode } of files) {
      const info = Deno.lstatSync(dir.join(path));
      assert.deepEqual([info.mode, info.mtime!.getTime()], [mode, MTIME * 1000], path);
      if (inode) assert.equal(info.nlink, 2);
    }
  }
});

Deno.test("a damaged file never takes its name", async () => {
  using dir = tempDir({ "bad": "old" });
  const files = [{ path: "/bad", text: "new", digest: "00" }, { path: "/good", text: "fine" }];
  assert.match(await extract(files, dir.path), /^\/bad is damaged: its digest/);
  assert.deepEqual([dir.read("bad"), dir.read("good")], ["old", "fine"]);
  const long = [{ path: "/cut", text: "x".repeat(1000) }];
  const cut = await open(packageOf(long, archiveOf(long).subarray(0, 500)));
  await assert.rejects(extractPackage(cut, dir.path), /byte 500 .* truncated inside \/cut/);
  assert.match(await extract([{ path: "/caf\udce9" }], dir.path), /not UTF-8/);
  assert.deepEqual(Object.keys(tree(dir.path)).sort(), ["/bad", "/good"]);
});

const LINKED = [
  { path: "/a/x", text: "shared", inode: 1 },
  { path: "/ab", text: "shared", inode: 1 },
  { path: "/c/y.txt", text: "y" },
];

Deno.test("unpackrpm selects paths, and names those that match nothing", async () => {
  using dir = tempDir();
  const args = ["-vC", dir.path, "--path", "/a/", "--path", "*.txt", "--path", "none", "-"];
  const { code, stdout, stderr } = await run("unpackrpm", args, { stdin: packageOf(LINKED) });
  assert.deepEqual([code, stdout, dir.read("a/x")], [1, "/a/x\n/c/y.txt\n", "shared"]);
  assert.match(stderr, /^unpackrpm: No file matches none\./);
});

Deno.test("unpackrpm joins packages in one archive", needs("tar", "cpio"), async () => {
  using dir = tempDir({
    "1.rpm": packageOf(LINKED, archiveOf(LINKED, true)),
    "2.rpm": packageOf([{ path: "/z", text: "z" }]),
    "3.rpm": packageOf([{ path: "/z", text: "z", digest: "00" }]),
  });
  for (const format of ["tar", "cpio"] as const) {
    const good = await run("unpackrpm", [`--${format}`, "1.rpm", "2.rpm"], { cwd: dir.path });
    const names = Object.keys(await unpackWith(format, [good.bytes])).sort();
    assert.deepEqual([good.code, names], [0, ["/a", "/a/x", "/ab", "/c", "/c/y.txt", "/z"]]);
    const bad = await run("unpackrpm", [`--${format}`, "3.rpm"], { cwd: dir.path });
    assert.equal(bad.code, 1);
    assert.match(bad.stderr, /^unpackrpm: 3.rpm: \/z is damaged/);
  }
});

Deno.test("archives keep device numbers", needs("tar", "cpio"), async () => {
  const stdin = packageOf([
    { path: "/null", mode: 0o20666, rdev: 0x103 },
    { path: `/${"long".repeat(40)}`, mode: 0o60660, rdev: 0x811 },
  ]);
  for (const format of ["tar", "cpio"]) {
    const { bytes } = await run("unpackrpm", [`--${format}`, "-"], { stdin });
    const { stdout } = await runProgram(format, ["-tv"], { stdin: bytes });
    assert.match(stdout, /^crw-rw-rw- .* 1, *3 .*\nbrw-rw---- .* 8, *17 /);
  }
});
