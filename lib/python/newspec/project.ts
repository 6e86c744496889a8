import { encodeText, RpmkitError } from "../../base/mod.ts";
import { type CoreMetadata, parseCoreMetadata } from "../core_metadata.ts";
import { isTomlTable, parsePyproject } from "../pyproject.ts";
import { describesDistribution, openProject, type ProjectFiles } from "./project_files.ts";
import { type IniSections, parseSetupCfg, setupKeywords } from "./setup_files.ts";

/** Every place in which a project describes itself. */
export interface Project {
  files: ProjectFiles;
  /** PKG-INFO or METADATA, which a back end wrote and so is believed first. */
  core?: CoreMetadata;
  /** A file of the .dist-info or .egg-info folder. */
  info(name: string): string | undefined;
  /** A value of pyproject.toml, by its dotted key. */
  toml(key: string): unknown;
  cfg: IniSections;
  /** The text of setup.py, if the back end runs it. */
  setupPy: string;
  setup: Map<string, string[] | undefined>;
  backend: string;
}

/** The strings in a TOML value that is one, or a list. */
export function stringsOf(value: unknown): string[] {
  return [value].flat().filter((item): item is string => typeof item === "string" && item !== "");
}

/** The entries of a TOML value that is a table. */
export function entriesOf(value: unknown): [string, unknown][] {
  return isTomlTable(value) ? Object.entries(value) : [];
}

/** The items of a setup.cfg list, which has one a line or commas between them. */
export function cfgList({ cfg }: Project, section: string, key: string): string[] {
  const value = cfg.get(section)?.get(key) ?? "";
  return stringsOf(value.split(value.includes("\n") ? "\n" : ",").map((item) => item.trim()));
}

/** Reads a project's metadata files, running nothing. */
export async function readProject(path: string): Promise<Project> {
  const files = await openProject(path);
  const wheel = files.kind === "wheel";
  const infoFile = wheel
    ? /^[^/]+\.dist-info\/METADATA$/
    : /^((src|lib)\/)?[^/]+\.egg-info\/PKG-INFO$/;
  const infoFolder = files.paths.find((name) => infoFile.test(name))?.replace(/[^/]+$/, "");
  const info = (name: string): string | undefined => infoFolder && files.read(infoFolder + name);
  if (wheel ? !infoFolder : !describesDistribution(files.read)) {
    const wanted = wheel ? "METADATA" : "pyproject.toml, setup.py, setup.cfg or PKG-INFO";
    throw new RpmkitError(`${path}: Not a Python project: no ${wanted} describes one`);
  }
  const core = wheel ? info("METADATA") : files.read("PKG-INFO");
  const text = encodeText(files.read("pyproject.toml") ?? "");
  const { data } = await parsePyproject(text, `${path.replace(/\/$/, "")}/pyproject.toml`);
  const toml = (key: string): unknown =>
    key.split(".").reduce<unknown>((at, part) => isTomlTable(at) ? at[part] : undefined, data);
  const backend = stringsOf(toml("build-system.build-backend"))[0] ?? "setuptools";
  const setupPy = /^(poetry|flit|hatchling)/.test(backend) ? "" : files.read("setup.py") ?? "";
  return {
    files,
    core: core === undefined ? undefined : parseCoreMetadata(core),
    info,
    toml,
    cfg: parseSetupCfg(files.read("setup.cfg") ?? ""),
    setupPy,
    setup: setupKeywords(setupPy),
    backend,
  };
}
