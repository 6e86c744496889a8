import { normalizePythonName } from "./python_name.ts";
import type { PythonRequirement } from "./python_requirement.ts";
import { isPrerelease, parsePythonVersion, type PythonVersion } from "./python_version.ts";
import { sortSpecifiers, type Specifier } from "./specifiers.ts";

/**
 * What `%pyproject_buildrequires` prints for `===1.*`, which no version can meet. It is no
 * dependency, so a caller that meets it should tell the user.
 */
export const INVALID_PYTHON_DEPENDENCY = "Invalid version";

/**
 * A project's version for a spec, with every part kept: `1.0rc1` is `1.0~rc1`, `1.0.post2` is
 * `1.0^post2`. An epoch comes first, as `1:`, and belongs in the Epoch tag.
 */
export function pythonVersionToRpm(version: string | PythonVersion): string {
  const { epoch, release, pre, post, dev, local } = typeof version === "string"
    ? parsePythonVersion(version)
    : version;
  return (epoch ? `${epoch}:` : "") + release.join(".") +
    (pre ? `~${pre.phase}${pre.number}` : "") +
    (post === undefined ? "" : `^post${post}`) + (dev === undefined ? "" : `~~dev${dev}`) +
    (local ? `+${local.join(".")}` : "");
}

/** A version as `python3dist()` has it: no trailing zeros, no local part, and one suffix at most. */
function distVersion({ epoch, release, pre, post, dev }: PythonVersion): string {
  const length = Math.max(1, release.findLastIndex((n) => n !== 0n) + 1);
  const suffix = pre ? { pre } : post === undefined ? { dev } : { post };
  return pythonVersionToRpm({ epoch, release: release.slice(0, length), ...suffix });
}

/** The first version after all that start with `prefix`. */
function after(epoch: bigint, prefix: bigint[]): string {
  return distVersion({ epoch, release: prefix.with(-1, prefix.at(-1)! + 1n) });
}

function clauseToRpm(name: string, { operator, version }: Specifier): string {
  const wild = version.endsWith(".*");
  const bound = parsePythonVersion(wild ? version.slice(0, -2) : version);
  const at = distVersion(bound);
  if (wild || operator === "~=") {
    const end = after(bound.epoch, wild ? bound.release : bound.release.slice(0, -1));
    return operator === "!="
      ? `(${name} < ${at}~~ or ${name} >= ${end})`
      : `(${name} >= ${at} with ${name} < ${end})`;
  }
  if (operator === "!=") return `(${name} < ${at} or ${name} > ${at})`;
  if (operator === "==" || operator === "===") return `${name} = ${at}`;
  // `<2` shuts out 2's pre-releases, which sort after 2~~, and `>2` its post-releases, before 2.0.
  const final = !isPrerelease(bound) && bound.post === undefined;
  const margin = operator === "<" ? "~~" : operator === ">" ? ".0" : "";
  return `${name} ${operator} ${at}${final ? margin : ""}`;
}

/**
 * The RPM dependencies for a requirement: the project's, then one for each extra. The marker and
 * URL play no part. `pythonPkgVersion` is `%python3_pkgversion`, the 3 of `python3dist`.
 */
export function pythonRequirementToRpm(
  { name, extras, specifiers }: PythonRequirement,
  { pythonPkgVersion = "3" }: { pythonPkgVersion?: string } = {},
): string[] {
  if (specifiers.some(({ operator, version }) => operator === "===" && version.endsWith(".*"))) {
    return [INVALID_PYTHON_DEPENDENCY];
  }
  const sorted = sortSpecifiers(specifiers);
  const suffixes = [...new Set(extras.map((extra) => extra.toLowerCase()))].sort();
  return ["", ...suffixes.map((extra) => `[${extra}]`)].map((suffix) => {
    const dist = `python${pythonPkgVersion}dist(${normalizePythonName(name)}${suffix})`;
    const clauses = sorted.map((specifier) => clauseToRpm(dist, specifier));
    return clauses.length > 1 ? `(${clauses.join(" with ")})` : clauses[0] ?? dist;
  });
}
