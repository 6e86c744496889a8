import { basename, dirname, join, resolve } from "@std/path";
import { fileError, readText, RpmkitError, statIfExists } from "../../base/mod.ts";
import { parseCoreMetadata } from "../core_metadata.ts";
import { installedPath, parseRecord } from "./parse_record.ts";

/** Where to look for a wheel. What is left out is found in the build root. */
export interface InstallationOptions {
  buildroot: string;
  /** Picks one of several distributions. */
  distName?: string;
  /** A RECORD file, which may have been moved out of the build root. */
  record?: string;
  /** The site folders, as on the installed system. */
  sites?: string[];
}

/** An installed wheel. Paths are those of the installed system. */
export interface Installation {
  distInfo: string;
  sites: string[];
  /** What RECORD lists. */
  paths: string[];
  /** The values of `License-File`. */
  licenseFiles: string[];
  /** Whether the build root holds a path now. */
  has(path: string): boolean;
}

/** The outermost `.dist-info` folders under `folder`; those deeper down are vendored. */
function distInfosUnder(root: string, folder: string, recurse: boolean): string[] {
  let names: string[];
  try {
    names = [...Deno.readDirSync(root + folder)].filter((e) => e.isDirectory).map((e) => e.name);
  } catch (error) {
    throw fileError(error, "read it", root + folder);
  }
  const paths = names.sort().map((name) => join(folder, name));
  const found = paths.filter((path) => path.endsWith(".dist-info"));
  if (found.length > 0 || !recurse || /\/(site|dist)-packages$/.test(folder)) return found;
  return paths.flatMap((path) => distInfosUnder(root, path, true));
}

const canonical = (name: string): string => name.toLowerCase().replace(/[-_.]+/g, "-");
const distNameOf = (path: string): string => basename(path).replace(/(-[^-]*)?\.dist-info$/, "");

function chooseDistInfo(all: string[], options: InstallationOptions, listed?: string[]): string {
  const { distName, buildroot, record } = options;
  const chosen = all.filter((path) =>
    (distName === undefined || canonical(distNameOf(path)) === canonical(distName)) &&
    (listed?.includes(`${basename(path)}/METADATA`) ?? true)
  );
  if (chosen.length === 1) return chosen[0];
  const names = all.map(distNameOf).join(", ");
  const message = all.length === 0
    ? "No .dist-info folder found. Install a wheel there first"
    : chosen.length === 0
    ? `No distribution matches ${distName ?? record}. Installed: ${names}`
    : `Several distributions are installed: ${chosen.join(", ")}. Pick one with --dist-name`;
  throw new RpmkitError(message, { place: { file: buildroot } });
}

/** Finds the one wheel that the options name, and reads its RECORD and METADATA. */
export async function findInstallation(options: InstallationOptions): Promise<Installation> {
  const root = resolve(options.buildroot).replace(/\/$/, "");
  const has = (path: string): boolean => !!statIfExists(root + path, { follow: false });
  const read = (file: string): Promise<string[]> => parseRecord(readText(file), file);
  const given = (options.sites ?? []).map((site) => resolve(installedPath(site, "/", root)));
  const all = given.length === 0
    ? distInfosUnder(root, "/", true)
    : [...new Set(given)].filter(has).flatMap((site) => distInfosUnder(root, site, false));
  const listed = options.record === undefined ? undefined : await read(options.record);
  const distInfo = chooseDistInfo(all, options, listed);
  const site = dirname(distInfo);
  const twins = ["lib", "lib64"].map((lib) => site.replace(/\/lib(64)?(?=\/py)/, `/${lib}`));
  const paths = listed ?? await read(`${root}${distInfo}/RECORD`);
  const metadata = `${root}${distInfo}/METADATA`;
  return {
    distInfo,
    sites: [...new Set([site, ...given, ...twins])],
    paths: paths.map((path) => installedPath(path, site, root)),
    licenseFiles: parseCoreMetadata(readText(metadata)).getAll("License-File"),
    has,
  };
}
