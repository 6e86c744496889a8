import { type Diagnostic, RpmkitError } from "../../base/mod.ts";
import {
  evaluateMarker,
  formatPythonRequirement,
  INVALID_PYTHON_DEPENDENCY,
  type MarkerEnvironment,
  normalizePythonName,
  parsePythonRequirement,
  type PythonRequirement,
  pythonRequirementToRpm,
  specifiersContain,
} from "../../requirement/mod.ts";
import { applyOverrides, type Override } from "../overrides.ts";
import type { Declared, RuntimeMetadata } from "./declared.ts";

/** One RPM dependency, and where it came from. What is unknown is null. */
export interface BuildRequirement {
  dependency: string;
  /** The project that is required, normalised. */
  name: string;
  /** The Python requirement as it was written. */
  requirement: string;
  origin: string;
  file: string | null;
  line: number | null;
  /** Whether Python has it installed. Its extras are not checked. */
  satisfied: boolean | null;
}

/** How declared requirements become RPM dependencies. */
export interface ListOptions {
  overrides?: Override[];
  /** Whether `a[b]` gives `python3dist(a[b])` besides `python3dist(a)`. The default is true. */
  generateExtras?: boolean;
  /** An extra that the project lacks is a warning, not an error. */
  allowMissingExtras?: boolean;
  /** Also report each requirement that is met, and the metadata's file. */
  verbose?: boolean;
  onDiagnostic?: (diagnostic: Diagnostic) => void;
}

function parse({ text, origin, place }: Declared): PythonRequirement {
  return parsePythonRequirement(text, place ?? { file: origin });
}

/** The dependencies found so far. */
export class RequirementList {
  readonly found: BuildRequirement[] = [];
  /** The requirements that are not installed. */
  readonly unmet: Set<string> = new Set();
  readonly #markers: MarkerEnvironment;
  readonly #options: ListOptions;
  readonly #installed?: Map<string, string>;

  constructor(markers: MarkerEnvironment, options: ListOptions, installed?: [string, string][]) {
    this.#markers = markers;
    this.#options = options;
    // Reversed, so that the first on the import path wins.
    this.#installed = installed &&
      new Map(installed.toReversed().map(([name, v]) => [normalizePythonName(name), v]));
  }

  /** Whether Python has any version of the project of this normalised name. */
  isInstalled(name: string): boolean {
    return this.#installed?.has(name) ?? false;
  }

  /** Adds the requirements whose markers hold. */
  add(list: Declared[]): void {
    for (const declared of list) {
      const requirement = parse(declared);
      if (evaluateMarker(requirement.marker, this.#markers)) this.#record(declared, requirement);
    }
  }

  /** Whether any of these requires the project of this normalised name. */
  static mentions(list: Declared[], name: string): boolean {
    return list.some((declared) => normalizePythonName(parse(declared).name) === name);
  }

  /**
   * Adds `others`, and the project's requirements under the `wanted` extras. A requirement on the
   * project itself is not added: it turns on further extras.
   */
  addProject(project: RuntimeMetadata, wanted: string[], others: Declared[]): void {
    const extras = new Set<string>();
    const turnOn = (name: string): void => {
      const extra = normalizePythonName(name);
      if (project.extrasError) throw project.extrasError;
      if (extras.has(extra)) return;
      extras.add(extra);
      if (project.extras.includes(extra)) return;
      const message = `Extra '${name}' not found in project metadata. ` +
        `It has: ${project.extras.join(", ") || "none"}`;
      if (!this.#options.allowMissingExtras) throw new RpmkitError(message);
      this.#options.onDiagnostic?.({ level: "warning", message });
    };
    const entries = [...others, ...project.requirements].map((declared) => {
      const requirement = parse(declared);
      return { declared, requirement, own: normalizePythonName(requirement.name) === project.name };
    });
    const active = (): typeof entries =>
      entries.filter(({ declared: { extra }, requirement: { marker } }) =>
        extra === undefined
          ? evaluateMarker(marker, this.#markers, extras)
          : extras.has(extra) && evaluateMarker(marker, this.#markers, [extra])
      );
    wanted.forEach(turnOn);
    for (let before = -1; before < extras.size;) {
      before = extras.size;
      for (const { own, requirement } of active()) if (own) requirement.extras.forEach(turnOn);
    }
    for (const { own, declared, requirement } of active()) {
      if (!own) this.#record(declared, requirement);
    }
  }

  #record({ text, origin, place }: Declared, written: PythonRequirement): void {
    const { overrides = [], generateExtras = true, verbose, onDiagnostic } = this.#options;
    const tell = (level: Diagnostic["level"], message: string): void =>
      onDiagnostic?.({ level, message, place });
    const name = normalizePythonName(written.name);
    const requirement = applyOverrides(written, overrides);
    if (!requirement) return tell("info", `Ignoring dependency ${name} per dependency override`);
    if (requirement.url) tell("warning", `Simplifying '${text}' to '${requirement.name}'.`);

    const shown = formatPythonRequirement({ ...requirement, marker: undefined, url: undefined });
    const version = this.#installed?.get(name);
    const met = version !== undefined &&
      specifiersContain(requirement.specifiers, version, { prereleases: true });
    if (this.#installed && !met) this.unmet.add(shown);
    if (met && verbose) tell("info", `Requirement satisfied: ${shown} (${version} is installed)`);

    const extras = generateExtras ? requirement.extras : [];
    for (const dependency of pythonRequirementToRpm({ ...requirement, extras })) {
      if (dependency === INVALID_PYTHON_DEPENDENCY) {
        tell("warning", `'${text}' has no RPM form. Change it with --override`);
      }
      this.found.push({
        dependency,
        name,
        requirement: text,
        origin,
        file: place?.file ?? null,
        line: place?.line ?? null,
        satisfied: this.#installed ? met : null,
      });
    }
  }
}
