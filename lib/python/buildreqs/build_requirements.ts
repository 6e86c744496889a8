import { join, resolve } from "@std/path";
import { RpmkitError, statIfExists } from "../../base/mod.ts";
import { markerEnvironment, normalizePythonName } from "../../requirement/mod.ts";
import { type Pyproject, readPyproject } from "../pyproject.ts";
import { readRequirementsFile } from "../requirements_file.ts";
import {
  buildSystemOf,
  builtMetadata,
  type Declared,
  groupRequirements,
  type RuntimeMetadata,
  staticMetadata,
} from "./declared.ts";
import { callPython, type Interpreter, PythonError } from "./interpreter.ts";
import { type BuildRequirement, type ListOptions, RequirementList } from "./requirement_list.ts";

/** The version that markers see where no Python runs and none is named. */
export const DEFAULT_MARKER_PYTHON = "3.14";

/** Options of {@link buildRequirements}. */
export interface BuildRequirementsOptions extends ListOptions {
  folder: string;
  /** Requirement files, relative to `folder`. One that has `text` is not read. */
  files?: { path: string; text?: string }[];
  /** With false, only files and groups are read. */
  useBuildSystem?: boolean;
  /** Where run-time requirements come from. The default is the metadata hook. */
  runtime?: "hook" | "wheel" | "pyproject" | "none";
  extras?: string[];
  groups?: string[];
  /** tox's environments. The empty list stands for this Python's own. */
  toxEnvs?: string[];
  configSettings?: Record<string, string | string[]>;
  /** Where to keep a wheel that is built. */
  wheelDir?: string;
  /** Go on past unmet requirements. */
  all?: boolean;
  python?: string;
  pythonVersion?: string;
  target?: string;
  /** Takes all that Python prints. */
  log?: (text: string) => void;
}

/** What {@link buildRequirements} found. */
export interface BuildRequirements {
  /** False where more may show once these are installed. */
  complete: boolean;
  requirements: BuildRequirement[];
}

/** What the passes share. */
interface Search {
  options: BuildRequirementsOptions;
  list: RequirementList;
  /** Absent in the modes that run no code. */
  python?: Interpreter;
  ownToxEnv: string;
  complete: boolean;
}

/** Requirements that may name the project itself, and so wait for its metadata. */
interface Pending {
  declared: Declared[];
  extras: string[];
  groups: string[];
}

function fileRequirements(search: Search, path: string, text?: string): Declared[] {
  return readRequirementsFile(path, { text, onDiagnostic: search.options.onDiagnostic })
    .map(({ text, place }) => ({ text, place, origin: "requirements file" }));
}

function required(pyproject: Pyproject | undefined, folder: string, by: string): Pyproject {
  if (pyproject) return pyproject;
  const place = { file: join(folder, "pyproject.toml") };
  throw new RpmkitError(`There is no such file, and ${by} must come from it`, { place });
}

/** Awaits a step. Where something it needs is `lacking`, its failure only leaves a gap. */
async function attempt<T>(
  search: Search,
  step: Promise<T>,
  lacking: boolean,
): Promise<T | undefined> {
  try {
    return await step;
  } catch (error) {
    if (!(error instanceof PythonError) || !search.options.all || !lacking) throw error;
    search.options.onDiagnostic?.({ level: "warning", message: error.message });
    search.complete = false;
  }
}

async function askTox(search: Search, python: Interpreter, pending: Pending): Promise<void> {
  const { toxEnvs, folder } = search.options;
  const envs = toxEnvs?.length ? toxEnvs : [search.ownToxEnv];
  const tox = await attempt(
    search,
    callPython(python, "read_tox", { envs }),
    !search.list.isInstalled("tox"),
  );
  if (!tox) return;
  search.list.add(tox.requires.map((text) => ({ text, origin: "tox requires" })));
  search.complete &&= tox.provisioned;
  for (const { name, deps, extras, groups } of tox.envs) {
    const origin = `tox environment ${name}`;
    const label = join(folder, `<${origin.replaceAll("/", " ")}>`);
    for (const { text, place } of fileRequirements(search, label, deps.join("\n"))) {
      pending.declared.push({ text, origin, place: place?.file === label ? undefined : place });
    }
    pending.extras.push(...extras);
    pending.groups.push(...groups);
  }
}

/** `[project]`'s metadata, if it holds all that is needed. */
function usableMetadata(pyproject?: Pyproject): RuntimeMetadata | undefined {
  try {
    const metadata = pyproject && staticMetadata(pyproject);
    return metadata?.extrasError ? undefined : metadata;
  } catch (error) {
    if (!(error instanceof RpmkitError)) throw error;
  }
}

/** Adds groups without run-time requirements, but for the project's own extras that they name. */
function addGroupsAlone(search: Search, declared: Declared[], pyproject?: Pyproject): void {
  const name = normalizePythonName(String(pyproject?.project?.name ?? ""));
  if (!RequirementList.mentions(declared, name)) return search.list.add(declared);
  const metadata = usableMetadata(pyproject);
  if (!metadata) {
    const message = `${name} requires itself, and its dynamic metadata is not read`;
    search.options.onDiagnostic?.({ level: "warning", message });
    return search.list.add(declared);
  }
  const requirements = metadata.requirements.filter(({ extra }) => extra !== undefined);
  search.list.addProject({ ...metadata, requirements }, [], declared);
}

/** Fills the list, and pauses after each pass whose requirements the next one needs. */
async function* passes(search: Search): AsyncGenerator<void> {
  const { options, list, python } = search;
  const { folder, runtime = "hook", useBuildSystem = true } = options;
  for (const { path, text } of options.files ?? []) {
    const file = text !== undefined || path.startsWith("/") ? path : join(folder, path);
    list.add(fileRequirements(search, file, text));
  }
  const pending: Pending = {
    declared: [],
    extras: [...options.extras ?? []],
    groups: [...options.groups ?? []],
  };
  if (!useBuildSystem && !pending.groups.length) return;
  const pyproject = await readPyproject(folder);
  const groups = (): Declared[] =>
    pending.groups.length
      ? groupRequirements(required(pyproject, folder, "dependency groups"), pending.groups)
      : [];
  if (!useBuildSystem) return addGroupsAlone(search, groups(), pyproject);
  yield;

  let metadata = runtime === "pyproject"
    ? staticMetadata(required(pyproject, folder, "the dependencies"))
    : undefined;
  const { requires, backend, path } = buildSystemOf(folder, pyproject);
  list.add(requires);
  yield;

  const hook = { backend, path, settings: options.configSettings ?? null };
  let backendWorks = false;
  if (python && !(options.all && runtime === "pyproject")) {
    const origin = "get_requires_for_build_wheel";
    const more = await attempt(search, callPython(python, origin, hook), list.unmet.size > 0);
    list.add((more ?? []).map((text) => ({ text, origin })));
    backendWorks = more !== undefined;
    yield;
  }
  if (runtime === "none") return addGroupsAlone(search, groups(), pyproject);

  const backendLacks = list.unmet.size > 0;
  if (options.toxEnvs) list.add([{ text: "tox-current-env >= 0.0.16", origin: "--tox" }]);
  if (runtime === "wheel") list.add([{ text: "pip >= 19", origin: "--wheel" }]);
  yield;

  if (python && options.toxEnvs) await askTox(search, python, pending);
  const others = [...pending.declared, ...groups()];
  if (python && backendWorks && !metadata) {
    const origin = runtime === "wheel" ? "build_wheel" : "prepare_metadata_for_build_wheel";
    const wheeldir = runtime === "wheel" && options.wheelDir && resolve(options.wheelDir);
    const values = wheeldir ? { ...hook, wheeldir } : hook;
    const built = await attempt(search, callPython(python, origin, values), backendLacks);
    if (built && options.verbose) {
      options.onDiagnostic?.({ level: "info", message: `Reading metadata from ${built.file}` });
    }
    metadata = built && builtMetadata(built.text, origin);
  }
  metadata ??= usableMetadata(pyproject);
  if (metadata) list.addProject(metadata, pending.extras, others);
  else list.add(others);
}

/** Finds a project's build requirements, up to the first pass that has unmet ones. */
export async function buildRequirements(
  options: BuildRequirementsOptions,
): Promise<BuildRequirements> {
  const { folder, all, pythonVersion, target, log } = options;
  if (!statIfExists(folder)?.isDirectory) {
    throw new RpmkitError("There is no such folder", { place: { file: folder } });
  }
  const isStatic = options.useBuildSystem === false ||
    (all && options.runtime === "pyproject" && !options.toxEnvs);
  const python = isStatic ? undefined : { program: options.python ?? "python3", folder, log };
  const named = markerEnvironment({
    pythonVersion: pythonVersion ?? DEFAULT_MARKER_PYTHON,
    target,
  });
  const probe = python && await callPython(python, "probe");
  const markers = { ...probe?.markers ?? named };
  if (target) markers.platform_machine = named.platform_machine;
  for (const key of ["python_version", "python_full_version", "implementation_version"]) {
    if (pythonVersion) markers[key] = named[key];
  }

  const list = new RequirementList(markers, options, probe?.installed);
  const ownToxEnv = `py${markers.python_version.replace(".", "")}`;
  const search: Search = { options, list, python, ownToxEnv, complete: true };
  for await (const _ of passes(search)) {
    if (all || !list.unmet.size) continue;
    search.complete = false;
    break;
  }
  if (!search.complete) {
    const message = `More may follow once these are installed: ${[...list.unmet].join(", ")}` +
      (all ? "" : ". Run again then, or pass --all");
    options.onDiagnostic?.({ level: all ? "warning" : "info", message });
  }
  return { complete: search.complete, requirements: list.found };
}
