import assert from "node:assert/strict";
import { dirname, join } from "@std/path";
import { decodeBytes } from "../../lib/base/mod.ts";
import { runProgram } from "./run.ts";

const BUSYBOX = "/bin/busybox";
const APPLETS = ["sh", "cat", "ls", "mkdir", "rm", "sleep", "sort", "touch"];

/** What scriptlets in a root need: `Deno.test("…", needs(...SHELL_ROOT), …)`. */
export const SHELL_ROOT = ["rpm", "rpmbuild", BUSYBOX, "root"];

/** Debian's rpm keeps its database under HOME, so tests name the place. */
export const DBPATH = "/var/lib/rpm";

export interface FileDescription {
  text?: string;
  dir?: boolean;
  symlink?: string;
  /** An earlier file of the package. */
  hardLink?: string;
  /** What stands before the path in `%files`, such as `%config(noreplace)`. */
  flags?: string;
}

export interface PackageDescription {
  name: string;
  /** 1 by default. The release is always 1. */
  version?: string;
  /** More lines for the preamble, such as `Requires: b`. */
  tags?: string[];
  /** By absolute path. A string is a file's text. */
  files?: Record<string, string | FileDescription>;
  /** Bodies by opening line, such as `%post -p <lua>`. */
  scripts?: Record<string, string>;
}

const quote = (text: string) => `'${text.replaceAll("'", `'\\''`).replaceAll("%", "%%")}'`;

function makeFile(path: string, { text = "", dir, symlink, hardLink }: FileDescription) {
  const target = `%{buildroot}${quote(path)}`;
  if (dir) return `mkdir -p ${target}`;
  const parent = `mkdir -p %{buildroot}${quote(dirname(path))}\n`;
  if (symlink) return `${parent}ln -s ${quote(symlink)} ${target}`;
  if (hardLink) return `${parent}ln %{buildroot}${quote(hardLink)} ${target}`;
  return `${parent}printf %%b ${
    quote(text.replaceAll("\\", "\\\\").replaceAll("\n", "\\n"))
  } >${target}`;
}

function specOf({ name, version = "1", tags = [], files = {}, scripts = {} }: PackageDescription) {
  const entries = Object.entries(files).map(([path, file]): [string, FileDescription] => [
    path,
    typeof file === "string" ? { text: file } : file,
  ]);
  return [
    "%define __os_install_post %{nil}",
    `Name: ${name}\nVersion: ${version}\nRelease: 1\nSummary: A test\nLicense: MIT\nAutoReqProv: no`,
    ...tags.some((tag) => tag.startsWith("BuildArch")) ? [] : ["BuildArch: noarch"],
    ...tags,
    "%description\nA test.\n%install\nmkdir -p %{buildroot}",
    ...entries.map(([path, file]) => makeFile(path, file)),
    // Each version has a time of its own, whenever it is built.
    `find %{buildroot} -exec touch -h -d @${1e9 + (parseInt(version) || 0) * 1000} {} +`,
    ...Object.entries(scripts).flat(),
    "%files",
    ...entries.map(([path, { dir, flags = "" }]) => `${dir ? "%dir " : ""}${flags} "${path}"`),
    "",
  ].join("\n");
}

/**
 * Builds packages in a folder with real rpmbuild, and gives their files by `NAME-VERSION`.
 * A shell scriptlet makes its package require /bin/sh: install `SHELL_PROVIDER` with it.
 */
export async function buildPackages(folder: string, packages: PackageDescription[]) {
  Deno.mkdirSync(folder, { recursive: true });
  const labels = packages.map(({ name, version = "1" }) => `${name}-${version}`);
  labels.forEach((label, i) =>
    Deno.writeTextFileSync(join(folder, `${label}.spec`), specOf(packages[i]))
  );
  const { code, stderr } = await runProgram("rpmbuild", [
    ...["-bb", "--quiet", "--nodeps", "--dbpath", join(folder, "db")],
    ...["_topdir", "_tmppath", "_rpmdir"].flatMap((name) => ["--define", `${name} ${folder}`]),
    ...["--define", "_rpmfilename %%{NAME}-%%{VERSION}.rpm"],
    ...labels.map((label) => `${label}.spec`),
  ], { cwd: folder });
  assert.equal(code, 0, stderr);
  return Object.fromEntries(labels.map((label) => [label, join(folder, `${label}.rpm`)]));
}

/** Tells the database of the shell that `makeRoot` put there. It builds as `shell-1`. */
export const SHELL_PROVIDER: PackageDescription = { name: "shell", tags: ["Provides: /bin/sh"] };

/** Makes a root with a /bin/sh, a few tools, and the user `service` (71) and its group (72). */
export function makeRoot(root: string) {
  for (const folder of ["bin", "etc", "var/tmp", "var/lib"]) {
    Deno.mkdirSync(join(root, folder), { recursive: true });
  }
  Deno.copyFileSync(BUSYBOX, join(root, BUSYBOX));
  for (const name of APPLETS) Deno.symlinkSync("busybox", join(root, "bin", name));
  Deno.writeTextFileSync(join(root, "etc/passwd"), "root:x:0:0::/:\nservice:x:71:72::/:\n");
  Deno.writeTextFileSync(join(root, "etc/group"), "root:x:0:\nservice:x:72:\n");
  return root;
}

/** Runs real rpm on a root. */
export const rpmInRoot = (root: string, ...args: string[]) =>
  runProgram("rpm", ["--root", root, "--dbpath", DBPATH, ...args]);

/** Times before this one come from a package; later ones from the clock. */
const PACKAGED_BEFORE = new Date(1.5e12);

/**
 * Describes everything in a root but the database and busybox, by path: mode, owner, content or
 * target, a file's packaged time, and the first of its hard links.
 */
export function snapshotTree(root: string, skipped = [DBPATH, BUSYBOX]) {
  const tree: Record<string, string> = {};
  const firstNames = new Map<number | null, string>();
  const visit = (path: string) => {
    if (skipped.includes(path)) return;
    const file = root + path;
    const info = Deno.lstatSync(file);
    const facts = [info.mode!.toString(8), `${info.uid}:${info.gid}`];
    if (info.isSymlink) facts.push(`-> ${Deno.readLinkSync(file)}`);
    if (info.isFile) {
      if (info.mtime! < PACKAGED_BEFORE) facts.push(`@${info.mtime!.getTime() / 1000}`);
      if (!firstNames.has(info.ino)) firstNames.set(info.ino, path);
      if (info.nlink! > 1) facts.push(`${info.nlink} links with ${firstNames.get(info.ino)}`);
      facts.push(decodeBytes(Deno.readFileSync(file)));
    }
    if (path) tree[path] = facts.join(" ");
    if (!info.isDirectory) return;
    for (const name of [...Deno.readDirSync(file)].map(({ name }) => name).sort()) {
      visit(`${path}/${name}`);
    }
  };
  visit("");
  return tree;
}
