import { readText, RpmkitError, statIfExists } from "../../base/mod.ts";
import type { MacroContext } from "../../macro/mod.ts";
import { parseCoreMetadata } from "../../python/mod.ts";
import {
  type Dependency,
  evaluateMarker,
  INVALID_PYTHON_DEPENDENCY,
  markerEnvironment,
  normalizePythonName,
  parseDependencies,
  parsePythonRequirement,
  pythonRequirementToRpm,
  Sense,
} from "../../requirement/mod.ts";
import type { Found } from "./found.ts";

const DISTRIBUTION =
  /\/lib(?:64)?\/python(\d+(?:\.\d+)?)\/(?:site|dist)-packages\/[^/]+\.(dist|egg)-info$/;
const MODULE = /^\/usr\/lib(?:64)?\/python(\d+\.\d+)\/.*\.(?:py[co]?|so)$/;
const INTERPRETER = /^\/usr\/bin\/python(\d+\.\d+)$/;

const abi = (version: string): Dependency => ({ name: "python(abi)", flags: Sense.EQUAL, version });

/** The lines of an egg's requires.txt, with each `[extra:marker]` heading made a marker. */
function eggRequirements(path: string): string[] {
  if (!statIfExists(path)) return [];
  let markers: string[] = [];
  return readText(path).split("\n").map((line) => line.trim()).flatMap((line) => {
    const heading = /^\[([^:]*):?(.*)\]$/.exec(line);
    if (heading) {
      markers = [heading[1] && `extra == "${heading[1]}"`, heading[2] && `(${heading[2]})`]
        .filter(Boolean);
    }
    if (heading || !line || line.startsWith("#")) return [];
    return markers.length > 0 ? `${line} ; ${markers.join(" and ")}` : line;
  });
}

function toRpm(
  requirement: Parameters<typeof pythonRequirementToRpm>[0],
  python: string,
): string[] {
  const texts = pythonRequirementToRpm(requirement, { pythonPkgVersion: python });
  if (texts.includes(INVALID_PYTHON_DEPENDENCY)) {
    throw new RpmkitError(`No version can meet the requirement on ${requirement.name}`);
  }
  return texts;
}

/** The extra that a package such as `python3-requests+socks` stands for. */
function extraOf(packageName: string, declared: string[], project: string): string | undefined {
  const suffix = /[^+]\+([^+]+)$/.exec(packageName)?.[1];
  if (suffix === undefined) return;
  const extra = normalizePythonName(suffix);
  if (declared.some((name) => normalizePythonName(name) === extra)) return suffix;
  throw new RpmkitError(
    `The package ${packageName} is named for the extra "${suffix}", which ${project} does not ` +
      `have. Its extras are: ${declared.join(", ") || "none"}`,
  );
}

function distributionDependencies(
  source: string,
  [, folderVersion, kind]: string[],
  packageName: string,
  macros: MacroContext,
): Found {
  const isFolder = statIfExists(source)?.isDirectory;
  const file = isFolder ? `${source}/${kind === "dist" ? "METADATA" : "PKG-INFO"}` : source;
  const metadata = parseCoreMetadata(readText(file));
  const name = metadata.get("Name"), version = metadata.get("Version");
  if (!name || !version) throw new RpmkitError("The metadata lacks a Name or a Version");
  // Debian's folder is python3, for whichever Python 3 is the system's.
  const python = folderVersion.includes(".") ? folderVersion : macros.expand("%{python3_version}");
  const environment = markerEnvironment({
    pythonVersion: python,
    target: macros.expand("%{?_target_cpu}") || undefined,
  });
  const extra = extraOf(packageName, metadata.getAll("Provides-Extra"), name);
  const extras = extra ? [extra] : [];
  const itself = parsePythonRequirement(`${name}[${extras}]==${version}`);
  let lines = metadata.getAll("Requires-Dist");
  if (lines.length === 0 && isFolder) lines = eggRequirements(`${source}/requires.txt`);
  const requires = lines.map((line) => parsePythonRequirement(line))
    .filter(({ marker }) => evaluateMarker(marker, environment, extras))
    .flatMap((requirement) => toRpm(requirement, python));
  const provides = [python, python.split(".")[0]].map((label) => toRpm(itself, label).at(-1)!);
  return {
    provides: provides.flatMap((text) => parseDependencies(text, { kind: "provides" })),
    requires: [abi(python), ...requires.flatMap((text) => parseDependencies(text))],
  };
}

/** What a file owes to being a Python interpreter, module or distribution, if it is one. */
export function pythonDependencies(
  path: string,
  source: string,
  packageName: string,
  macros: MacroContext,
): Found | undefined {
  if (!path.includes("/python")) return;
  const distribution = DISTRIBUTION.exec(path);
  if (distribution) return distributionDependencies(source, distribution, packageName, macros);
  const module = MODULE.exec(path);
  if (module) return { provides: [], requires: [abi(module[1])] };
  const interpreter = INTERPRETER.exec(path);
  if (interpreter) return { provides: [abi(interpreter[1])], requires: [] };
}
