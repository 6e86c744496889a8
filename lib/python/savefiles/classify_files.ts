import { basename, dirname, join } from "@std/path";
import { RpmkitError } from "../../base/mod.ts";
import type { FilesEntry } from "./files_line.ts";
import type { Installation } from "./find_installation.ts";

/** How modules' bytecode is listed. */
export interface BytecodeOptions {
  /** Such as `3.13`. By default the site folder's name tells, or the bytecode in RECORD. */
  pythonVersion?: string;
  /** List only what the build root holds now, where no later step compiles the sources. */
  existingBytecode?: boolean;
}

/** A top-level module's files, and the public names that it lets one import. */
export interface ModuleFiles {
  entries: FilesEntry[];
  names: string[];
}

/** A wheel's files by owner. A folder may be listed more than once. */
export interface ClassifiedFiles {
  metadata: FilesEntry[];
  modules: Map<string, ModuleFiles>;
  other: FilesEntry[];
}

const BYTECODE = /^(.*)\/__pycache__\/([^/]+)\.([a-z]+-?\d+)(?:\.opt-\d)?\.pyc$/;

function cacheTag({ sites, paths }: Installation, version?: string): string {
  const site = sites[0].match(/\/(python|pypy)(\d\.\d+)t?\//);
  version ??= site?.[2];
  if (version) return (site?.[1] === "pypy" ? "pypy" : "cpython-") + version.split(".", 2).join("");
  const tags = new Set(paths.flatMap((path) => path.match(BYTECODE)?.[3] ?? []));
  if (tags.size === 1) return [...tags][0];
  throw new RpmkitError(`${sites[0]} does not tell the Python version. Give --python-version`);
}

/** `%dir` entries for the folders between `top` and `path`. */
function foldersTo(path: string, top: string): FilesEntry[] {
  const folders: FilesEntry[] = [];
  for (let at = dirname(path); at.length > top.length; at = dirname(at)) {
    folders.push({ path: at, directive: "%dir" });
  }
  return folders;
}

function fileEntry(path: string): FilesEntry {
  const language = path.match(/\/([A-Za-z][A-Za-z0-9@-]*)(?:[_.][^/]*)?\/LC_MESSAGES\/[^/]+\.mo$/);
  return language ? { path, directive: `%lang(${language[1]})` } : { path };
}

/** Manual and info pages end in `*`, since rpmbuild compresses them after `%install`. */
function otherEntry(path: string): FilesEntry {
  const page = /^(?:\/usr(?:\/local)?|.*\/share)\/(?:man\/(?:[^/]+\/)?man[^/]+|info)\/[^/]+$/;
  if (!page.test(path)) return fileEntry(path);
  return { path: path.replace(/\.(gz|Z|bz2|xz|lzma|zstd?)$/, ""), glob: "*" };
}

/** The top-level module that owns a path within a site folder. */
function ownerOf(parts: string[]): string | undefined {
  if (parts[0] === "__pycache__") return parts[1]?.split(".")[0];
  if (parts.length > 1) return parts[0];
  return parts[0].match(/^(.+)\.py[ic]?$/)?.[1] ?? parts[0].match(/^([^.]+)\.(?:[^.]+\.)?so$/)?.[1];
}

const KEYWORDS = "False None True and as assert async await break class continue def del elif " +
  "else except finally for from global if import in is lambda nonlocal not or pass raise " +
  "return try while with yield";

/** Whether an `import` statement can spell a name, and it does not start with `_`. */
function isPublicName(word: string): boolean {
  return /^\p{XID_Start}\p{XID_Continue}*$/u.test(word) && !` ${KEYWORDS} `.includes(` ${word} `);
}

/** The module that a file holds and the packages above it, as far as they are public. */
function importableNames(parts: string[]): string[] {
  const stem = parts.at(-1)!.match(/^([^.]+)\.(?:py|(?:[^.]+\.)?so)$/)?.[1];
  if (stem === undefined) return [];
  const words = [...parts.slice(0, -1), ...stem === "__init__" ? [] : [stem]];
  if (!words.every(isPublicName)) return [];
  return words.map((_, index) => words.slice(0, index + 1).join("."));
}

/** Sorts a wheel's files into its metadata, its top-level modules and the rest. */
export function classifyFiles(wheel: Installation, options: BytecodeOptions): ClassifiedFiles {
  const { distInfo, has } = wheel;
  const files: ClassifiedFiles = { metadata: [], modules: new Map(), other: [] };
  const licenses = new Set(
    wheel.licenseFiles.flatMap((name) =>
      // PEP 639's place, then those of back ends that came before it.
      [`licenses/${name}`, `license_files/${name}`, name, basename(name)]
        .map((place) => join(distInfo, place)).find((path) => wheel.paths.includes(path)) ?? []
    ),
  );
  const siteOf = (path: string): string | undefined =>
    wheel.sites.find((site) => path.startsWith(`${site}/`));
  const isMetadata = (path: string): boolean => path.startsWith(`${distInfo}/`);
  const sources = new Set(wheel.paths.filter((path) => path.endsWith(".py") && siteOf(path)));
  let tag: string | undefined;
  const tagOf = (): string => tag ??= cacheTag(wheel, options.pythonVersion);

  function bytecodeOf(source: string): FilesEntry[] {
    const path = `${dirname(source)}/__pycache__/${basename(source).slice(0, -3)}.${tagOf()}`;
    const wanted = !options.existingBytecode ||
      ["", ".opt-1", ".opt-2"].some((level) => has(`${path}${level}.pyc`));
    return wanted ? [{ path, glob: "{,.opt-?}.pyc" }] : [];
  }

  for (const path of wheel.paths) {
    const cached = path.match(BYTECODE);
    if (cached && sources.has(`${cached[1]}/${cached[2]}.py`) && cached[3] === tagOf()) continue;
    // Distributions delete these after installing; any that remain must be packaged.
    const optional = cached || (isMetadata(path) && /\/(RECORD|REQUESTED)$/.test(path));
    if (optional && !has(path)) continue;

    const site = siteOf(path);
    const parts = site ? path.slice(site.length + 1).split("/") : [];
    const owner = site && ownerOf(parts);
    if (!site || !owner) {
      files.other.push(site ? { path } : otherEntry(path));
      continue;
    }
    const own = isMetadata(path) && licenses.has(path)
      ? { path, directive: "%license" }
      : fileEntry(path);
    // The site's own __pycache__ belongs to Python.
    const entries = [own, ...sources.has(path) ? bytecodeOf(path) : []]
      .flatMap((entry) => [entry, ...foldersTo(entry.path, site)])
      .filter((entry) => entry.path !== `${site}/__pycache__`);
    if (isMetadata(path)) files.metadata.push(...entries);
    else {
      const module = files.modules.get(owner) ?? { entries: [], names: [] };
      files.modules.set(owner, module);
      module.entries.push(...entries);
      module.names.push(...importableNames(parts));
    }
  }
  return files;
}
