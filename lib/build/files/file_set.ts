import { FileFlag, VerifyFlag } from "../../header/mod.ts";
import { encodeText, RpmkitError } from "../../base/mod.ts";
import type { BuildFile } from "./build_file.ts";
import { entriesOf, inspect } from "./match_paths.ts";
import { type Attributes, type FilesLine, VERIFY_ALL } from "./parse_files_line.ts";

/** A line, with the `%defattr` and `%defverify` in force at it. */
export interface Listing extends FilesLine {
  defattr: Attributes;
}

const TYPE = 0o170000;
const FOLDER = 0o040000;
const REGULAR = 0o100000;
const LINK = 0o120000;
const NOT_FOR_FOLDERS = FileFlag.CONFIG | FileFlag.DOC | FileFlag.LICENSE;
const NOT_FOR_GHOSTS = VerifyFlag.DIGEST | VerifyFlag.SIZE | VerifyFlag.LINK | VerifyFlag.MTIME;

/** What the disk says of a file. */
type Found = Pick<BuildFile, "source" | "mode" | "size" | "mtime" | "rdev" | "linkTo" | "linkKey">;

function foundAt(source: string, info: Deno.FileInfo): Found {
  return {
    source,
    mode: info.mode!,
    size: info.isFile || info.isSymlink ? info.size : 0,
    mtime: Math.floor((info.mtime?.getTime() ?? 0) / 1000),
    rdev: info.rdev ?? 0,
    linkTo: info.isSymlink ? Deno.readLinkSync(source) : "",
    linkKey: info.isFile && info.nlink! > 1 ? `${info.dev}:${info.ino}` : undefined,
  };
}

function invented(mode: number, rdev = 0): Found {
  return { mode, size: 0, mtime: Math.floor(Date.now() / 1000), rdev, linkTo: "" };
}

/** Settles the listings of one path: the last directive counts, or else the last default. */
function describe(path: string, found: Found, listings: Listing[], isDoc: boolean): BuildFile {
  const type = found.mode & TYPE;
  const { attr, defattr } = listings.findLast(({ attr }) => attr) ?? listings.at(-1)!;
  const defaultMode = type === FOLDER ? defattr.dirMode : defattr.mode;
  const mode = type === LINK ? undefined : attr?.mode ?? defaultMode;
  const owner = (key: "user" | "group") => attr?.[key] ?? defattr[key] ?? "root";
  let flags = listings.reduce((all, { flags }) => all | flags, isDoc ? FileFlag.DOC : 0);
  if (type === FOLDER) flags &= ~NOT_FOR_FOLDERS;
  const checks = listings.findLast(({ verify }) => verify !== undefined)?.verify ??
    listings.at(-1)!.defverify ?? VERIFY_ALL;
  return {
    ...found,
    path,
    mode: mode === undefined ? found.mode : type | mode,
    user: owner("user"),
    group: owner("group"),
    flags,
    verifyFlags: (flags & FileFlag.GHOST ? checks & ~NOT_FOR_GHOSTS : checks) >>> 0,
    lang: listings.at(-1)!.langs.join("|"),
    caps: listings.at(-1)!.caps ?? "",
  };
}

/** Sorts by the bytes of the paths, as a header does. */
function sortByPath(files: BuildFile[]): BuildFile[] {
  const keyOf = (path: string) =>
    /[^ -~]/.test(path) ? String.fromCharCode(...encodeText(path)) : path;
  return files.map((file) => ({ file, key: keyOf(file.path) }))
    .sort((a, b) => a.key < b.key ? -1 : a.key > b.key ? 1 : 0).map(({ file }) => file);
}

/** The files that one package's lines name, gathered from the build root. */
export class FileSet {
  /** By path in the build root, those under `%exclude` too. */
  readonly entries = new Map<string, { found: Found; listings: Listing[] }>();

  constructor(readonly buildRoot: string, readonly warn: (message: string) => void) {}

  /** Adds a normalised path and, without `%dir`, what it holds. False if it is missing. */
  add(path: string, listing: Listing, mustBeFolder = listing.dir): boolean {
    const source = this.buildRoot + path;
    const info = listing.device ? undefined : inspect(source);
    let found: Found;
    if (info) found = foundAt(source, info);
    else if (listing.device) found = invented(listing.device.type, listing.device.rdev);
    else if (listing.flags & FileFlag.GHOST) found = invented(mustBeFolder ? FOLDER : REGULAR);
    else return false;
    if (info && mustBeFolder && !info.isDirectory) {
      throw new RpmkitError(`Not a directory: ${source}`);
    }
    if (info?.isSymlink && listing.attr?.mode !== undefined) {
      this.warn(`Explicit %attr() mode not applicable to symlink: ${source}`);
    }
    const entry = this.entries.get(path);
    if (entry) entry.listings.push(listing);
    else this.entries.set(path, { found, listings: [listing] });
    if (info?.isDirectory && !listing.dir) {
      const folder = path === "/" ? "" : path;
      for (const { name } of entriesOf(source)) this.add(`${folder}/${name}`, listing);
    }
    return true;
  }

  /** The files to package, and the paths that were listed more than once. */
  settle(docDirs: string[], postfixes: string[]): { files: BuildFile[]; twice: string[] } {
    const files = new Map<string, BuildFile>();
    const twice: string[] = [];
    for (const [listed, { found, listings }] of this.entries) {
      if (listings.some(({ exclude }) => exclude)) continue;
      if (listings.length > 1) twice.push(listed);
      const postfix = postfixes.find((postfix) => listed.endsWith(postfix));
      const path = postfix ? listed.slice(0, -postfix.length) : listed;
      if (files.has(path)) {
        throw new RpmkitError(`RemovePathPostfixes gives two files the path ${path}. Exclude one`);
      }
      const isDoc = docDirs.some((folder) => path.startsWith(folder));
      files.set(path, describe(path, found, listings, isDoc));
    }
    return { files: sortByPath([...files.values()]), twice: twice.sort() };
  }
}
