/** Requirements as a project declares them, before markers, extras and overrides apply. */
import { join } from "@std/path";
import { type Place, RpmkitError, statIfExists } from "../../base/mod.ts";
import { normalizePythonName } from "../../requirement/mod.ts";
import { parseCoreMetadata } from "../core_metadata.ts";
import { isTomlTable, type Pyproject } from "../pyproject.ts";

/** One PEP 508 requirement, and where it came from. */
export interface Declared {
  text: string;
  /** The table, hook or tox environment, such as `build-system.requires`. */
  origin: string;
  place?: Place;
  /** The extra that lists it, where no marker says so. */
  extra?: string;
}

/** What a project needs at run time. Names are normalised. */
export interface RuntimeMetadata {
  name: string;
  extras: string[];
  requirements: Declared[];
  /** The extras are dynamic, so that none can be asked for. */
  extrasError?: RpmkitError;
}

/** A project's `[build-system]`, with PEP 517's defaults. */
export interface BuildSystem {
  requires: Declared[];
  backend: string;
  path: string[];
}

function invalid({ file }: Pyproject, message: string): RpmkitError {
  return new RpmkitError(message, { place: { file } });
}

function stringsOf(pyproject: Pyproject, value: unknown, key: string): string[] {
  if (value === undefined) return [];
  if (Array.isArray(value) && value.every((item) => typeof item === "string")) return value;
  throw invalid(pyproject, `${key} must be a list of strings`);
}

/** TOML parsers keep no places, so this seeks the string after its table and key. */
function lineOf({ text }: Pyproject, key: string, value: string): number | undefined {
  const lines = text.split("\n").map((line) => /^\s*#/.test(line) ? "" : line);
  let start = 0;
  for (const part of key.split(".")) {
    const names = (line: string): string[] =>
      /^\s*\[?([\w\s."'-]+)[\]=]/.exec(line)?.[1].split(/[\s."']+/) ?? [];
    const found = lines.findIndex((line, at) => at >= start && names(line).includes(part));
    start = Math.max(start, found);
  }
  const forms = [JSON.stringify(value), `'${value}'`];
  const at = lines.findIndex((line, at) => at >= start && forms.some((f) => line.includes(f)));
  return at < 0 ? undefined : at + 1;
}

function listed(pyproject: Pyproject, value: unknown, origin: string): Declared[] {
  return stringsOf(pyproject, value, origin).map((text) => ({
    text,
    origin,
    place: { file: pyproject.file, line: lineOf(pyproject, origin, text) },
  }));
}

/** The build system of the project in a folder. */
export function buildSystemOf(folder: string, pyproject?: Pyproject): BuildSystem {
  const table = pyproject?.buildSystem ?? {};
  const requires = pyproject ? listed(pyproject, table.requires, "build-system.requires") : [];
  const backend = table["build-backend"];
  if (pyproject && backend !== undefined) {
    if (typeof backend !== "string" || backend === "") {
      throw invalid(pyproject, "build-system.build-backend must name a module");
    }
    const path = stringsOf(pyproject, table["backend-path"], "build-system.backend-path");
    return { requires, backend, path };
  }
  const hasSetup = ["setup.py", "setup.cfg"].some((name) => statIfExists(join(folder, name)));
  if (!hasSetup && !pyproject?.project) {
    throw new RpmkitError(
      "No Python project here: no setup.py, no setup.cfg, and no pyproject.toml with a " +
        "build-backend or [project]. Name the folder with -d, or pass -N to read files alone",
      { place: { file: folder } },
    );
  }
  requires.push({ text: "setuptools >= 40.8", origin: "default build backend" });
  return { requires, backend: "setuptools.build_meta:__legacy__", path: [] };
}

/** The run-time requirements in `[project]`. */
export function staticMetadata(pyproject: Pyproject): RuntimeMetadata {
  const { project } = pyproject;
  if (!project) {
    throw invalid(pyproject, "There is no [project] table. Leave out -p to ask the build backend");
  }
  const dynamic = stringsOf(pyproject, project.dynamic, "project.dynamic");
  const dynamicError = (field: string): RpmkitError | undefined =>
    dynamic.includes(field)
      ? invalid(
        pyproject,
        `project.${field} is dynamic: only the build backend knows it. Leave out -p to ask it`,
      )
      : undefined;
  const error = dynamicError("dependencies");
  if (error) throw error;
  const optional = project["optional-dependencies"] ?? {};
  if (!isTomlTable(optional)) {
    throw invalid(pyproject, "project.optional-dependencies must be a table");
  }
  return {
    name: normalizePythonName(String(project.name ?? "")),
    extras: Object.keys(optional).map((extra) => normalizePythonName(extra)),
    extrasError: dynamicError("optional-dependencies"),
    requirements: [
      ...listed(pyproject, project.dependencies, "project.dependencies"),
      ...Object.entries(optional).flatMap(([extra, list]) =>
        listed(pyproject, list, `project.optional-dependencies.${extra}`)
          .map((declared) => ({ ...declared, extra: normalizePythonName(extra) }))
      ),
    ],
  };
}

/** The run-time requirements in a METADATA file that the hook `origin` made. */
export function builtMetadata(text: string, origin: string): RuntimeMetadata {
  const metadata = parseCoreMetadata(text);
  return {
    name: normalizePythonName(metadata.get("Name") ?? ""),
    extras: metadata.getAll("Provides-Extra").map((extra) => normalizePythonName(extra)),
    requirements: metadata.getAll("Requires-Dist").map((text) => ({ text, origin })),
  };
}

/** The requirements of PEP 735 groups and of the groups they include, each group once. */
export function groupRequirements(pyproject: Pyproject, names: string[]): Declared[] {
  const groups = pyproject.dependencyGroups ?? {};
  const done = new Set<string>();

  function expand(name: string, parents: string[]): Declared[] {
    const [key, twin] = Object.keys(groups)
      .filter((key) => normalizePythonName(key) === normalizePythonName(name));
    if (key === undefined) {
      const known = Object.keys(groups).join(", ") || "none";
      throw invalid(pyproject, `There is no dependency group "${name}". The file has: ${known}`);
    }
    if (twin) throw invalid(pyproject, `The groups "${key}" and "${twin}" have the same name`);
    const chain = [...parents, key];
    if (parents.includes(key)) {
      throw invalid(pyproject, `A dependency group includes itself: ${chain.join(" -> ")}`);
    }
    if (done.has(key)) return [];
    done.add(key);
    const origin = `dependency-groups.${key}`;
    const items = groups[key];
    if (!Array.isArray(items)) throw invalid(pyproject, `${origin} must be a list`);
    return items.flatMap((item) => {
      if (typeof item === "string") return listed(pyproject, [item], origin);
      const included = isTomlTable(item) && Object.keys(item).length === 1 && item["include-group"];
      if (typeof included === "string") return expand(included, chain);
      throw invalid(pyproject, `${origin} may hold only strings and {include-group = "NAME"}`);
    });
  }

  return names.flatMap((name) => expand(name, []));
}
