import { basename, join } from "@std/path";
import {
  cleanText,
  fileError,
  MAX_ARCHIVE_MEMBERS,
  readArchive,
  readBytes,
  RpmkitError,
  statIfExists,
} from "../../base/mod.ts";

/** How many folders deep a project's tree is listed. */
export const MAX_PROJECT_DEPTH = 8;

/** A project's files, whatever holds them. Paths are relative to the project's root. */
export interface ProjectFiles {
  kind: "folder" | "sdist" | "wheel";
  path: string;
  /** The name of an archive's file. */
  archive?: string;
  /** The one folder that an sdist unpacks to. */
  folder?: string;
  paths: string[];
  read(name: string): string | undefined;
}

const MARKERS = ["pyproject.toml", "setup.py", "PKG-INFO"];
const READ = new RegExp(
  "(^|/)(pyproject\\.toml|setup\\.(py|cfg)|PKG-INFO|METADATA|WHEEL|entry_points\\.txt|" +
    "top_level\\.txt|README[^/]*|_*(version|about|init)_*(\\.\\w+)?)$|^([^/]+/){0,2}[^/]+\\.py$",
  "i",
);
const SKIPPED = /^(\..*|__pycache__|node_modules|venv|.*\.egg-info)$/;

function listFolder(root: string): string[] {
  const paths: string[] = [];
  const visit = (prefix: string, depth: number): void => {
    for (const { name, isDirectory } of Deno.readDirSync(join(root, prefix))) {
      if (SKIPPED.test(name) || (!depth && isDirectory && /^(build|dist)$/.test(name))) continue;
      if (!isDirectory) paths.push(prefix + name);
      else if (depth < MAX_PROJECT_DEPTH) visit(`${prefix}${name}/`, depth + 1);
      if (paths.length > MAX_ARCHIVE_MEMBERS) throw new Error("it holds too many files");
    }
  };
  try {
    visit("", 0);
  } catch (error) {
    throw fileError(error, "list the folder", root);
  }
  return paths.sort();
}

/** Opens a folder, an sdist or a wheel. No file outside it is read, nor any through a link. */
export async function openProject(path: string): Promise<ProjectFiles> {
  if (statIfExists(path)?.isDirectory) {
    const paths = listFolder(path);
    const read = (name: string): string | undefined => {
      const file = join(path, name);
      if (!paths.includes(name) || !statIfExists(file, { follow: false })?.isFile) return undefined;
      return cleanText(readBytes(file), file);
    };
    return { kind: "folder", path, paths, read };
  }
  const wheel = path.endsWith(".whl");
  const files = await readArchive(
    path,
    (name) => READ.test(name) && (!wheel || name.includes(".dist-info/")),
  );
  const names = [...files.keys()].sort();
  if (!names.length) throw new RpmkitError(`${path}: The archive holds no files`);
  const top = names[0].split("/")[0];
  const folder = !wheel && names.every((name) => name.startsWith(`${top}/`)) ? top : undefined;
  const prefix = folder === undefined ? "" : `${folder}/`;
  return {
    kind: wheel ? "wheel" : "sdist",
    path,
    archive: basename(path),
    folder,
    paths: names.map((name) => name.slice(prefix.length)),
    read(name) {
      const bytes = files.get(prefix + name);
      return bytes && cleanText(bytes, `${path}: ${name}`);
    },
  };
}

/** Whether the files describe a Python distribution, and do not just configure Python tools. */
export function describesDistribution(read: (name: string) => string | undefined): boolean {
  return read("PKG-INFO") !== undefined || read("setup.py") !== undefined ||
    /^\s*\[*\s*(project|build-system|tool\.(poetry|flit))\s*[\].=]/m
      .test(read("pyproject.toml") ?? "") ||
    /^\[metadata\]/m.test(read("setup.cfg") ?? "");
}

/** Whether a path is a Python project's folder, sdist or wheel. A broken archive is an error. */
export async function isPythonProject(path: string): Promise<boolean> {
  const info = statIfExists(path);
  if (!info) return false;
  if (!info.isDirectory && path.endsWith(".whl")) return true;
  const possible = info.isDirectory
    ? [...MARKERS, "setup.cfg"].some((name) => statIfExists(join(path, name)))
    : /\.(tar\.gz|tgz|tar|zip)$/.test(path);
  return possible && describesDistribution((await openProject(path)).read);
}
