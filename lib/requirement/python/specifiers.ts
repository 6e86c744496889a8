import { RpmkitError } from "../../base/mod.ts";
import {
  comparePythonVersions as compare,
  isPrerelease,
  parsePythonVersion,
  type PythonVersion,
  tryPythonVersion,
} from "./python_version.ts";

/** One clause such as `>=1.2`. The version is as written, and may end in `.*`. */
export interface Specifier {
  operator: "===" | "==" | "!=" | "~=" | "<=" | ">=" | "<" | ">";
  version: string;
}

/** Why PEP 440 forbids a clause, if it does. */
export function specifierFault({ operator, version }: Specifier): string | undefined {
  if (operator === "===") return undefined;
  const wild = version.endsWith(".*");
  const parsed = tryPythonVersion(wild ? version.slice(0, -2) : version);
  if (!parsed) return `'${version}' is not a Python version (PEP 440)`;
  if (operator !== "==" && operator !== "!=") {
    if (wild) return "'.*' goes only with == and !=";
    if (parsed.local) return "a local version goes only with == and !=";
  }
  if (wild && (isPrerelease(parsed) || parsed.post !== undefined || parsed.local)) {
    return "'.*' may follow only release numbers";
  }
  if (operator === "~=" && parsed.release.length < 2) {
    return "~= needs a version of two numbers or more";
  }
}

/** Reads clauses separated by commas, as in `requires-python`. Empty text allows any version. */
export function parseSpecifiers(text: string): Specifier[] {
  const clauses = text.split(",").map((clause) => clause.trim());
  if (clauses.at(-1) === "") clauses.pop();
  return clauses.map((clause) => {
    const match = /^(===|[=!~<>]=|[<>])\s*([^\s;()]+)$/.exec(clause);
    if (!match) throw new RpmkitError(`'${clause}' is not a version constraint such as >=1.2`);
    const specifier = { operator: match[1] as Specifier["operator"], version: match[2] };
    const fault = specifierFault(specifier);
    if (fault) throw new RpmkitError(fault);
    return specifier;
  });
}

/** The clauses without repeats, by operator and then by the version's text. */
export function sortSpecifiers(specifiers: Specifier[]): Specifier[] {
  const byText = new Map(specifiers.map((s) => [`${s.operator} ${s.version}`, s]));
  return [...byText.keys()].sort().map((key) => byText.get(key)!);
}

/** The clauses as text, sorted. */
export function formatSpecifiers(specifiers: Specifier[]): string {
  return sortSpecifiers(specifiers).map((s) => s.operator + s.version).join(",");
}

function startsWith(version: PythonVersion, epoch: bigint, prefix: bigint[]): boolean {
  return version.epoch === epoch && prefix.every((n, i) => n === (version.release[i] ?? 0n));
}

function allows({ operator, version }: Specifier, candidate: PythonVersion): boolean {
  const wild = version.endsWith(".*");
  const bound = parsePythonVersion(wild ? version.slice(0, -2) : version);
  if (wild) return startsWith(candidate, bound.epoch, bound.release) === (operator === "==");
  const order = compare(bound.local ? candidate : { ...candidate, local: undefined }, bound);
  switch (operator) {
    case "!=":
      return order !== 0;
    case "<=":
      return order <= 0;
    case ">=":
      return order >= 0;
    case "~=":
      return order >= 0 && startsWith(candidate, bound.epoch, bound.release.slice(0, -1));
    case "<":
      // The pre-releases of a final bound, which begin at its .dev0, are out too.
      return compare(candidate, isPrerelease(bound) ? bound : { ...bound, dev: 0n }) < 0;
    case ">": {
      // So are the bound's own post-releases.
      const { epoch, release, pre } = candidate;
      return order > 0 && compare({ epoch, release, pre }, bound) !== 0;
    }
    default:
      return order === 0;
  }
}

/**
 * Whether a version meets every clause. A pre-release counts if `prereleases` says so, or else if
 * a clause other than `!=` names one. A version outside PEP 440 can meet only `===`.
 */
export function specifiersContain(
  specifiers: Specifier[],
  version: string,
  { prereleases }: { prereleases?: boolean } = {},
): boolean {
  const candidate = tryPythonVersion(version);
  prereleases ??= specifiers.some(({ operator, version }) => {
    const bound = tryPythonVersion(version);
    return operator !== "!=" && bound !== undefined && isPrerelease(bound);
  });
  if (candidate && isPrerelease(candidate) && !prereleases) return false;
  return specifiers.every((specifier) =>
    specifier.operator === "==="
      ? specifier.version.toLowerCase() === version.toLowerCase()
      : candidate !== undefined && allows(specifier, candidate)
  );
}
