import { RpmkitError, UsageError } from "../../base/mod.ts";
import {
  formatMarker,
  type Marker,
  type MarkerComparison,
  type MarkerValue,
} from "./parse_marker.ts";
import { normalizePythonName } from "./python_name.ts";
import { formatPythonVersion, tryPythonVersion } from "./python_version.ts";
import { specifierFault, specifiersContain } from "./specifiers.ts";

/** The values of the marker variables, by their PEP 508 names. */
export type MarkerEnvironment = Record<string, string>;

/** RPM's architectures that the kernel calls otherwise. */
const MACHINES: Record<string, string> = {
  armv7hl: "armv7l",
  armv7hnl: "armv7l",
  armv6hl: "armv6l",
};

/**
 * The markers of CPython on Linux. `3.11` stands for 3.11.0. `target` is an architecture or a
 * triplet, by default this machine's. The kernel's release and version are unknown, so empty.
 */
export function markerEnvironment(
  { pythonVersion, target }: { pythonVersion: string; target?: string },
): MarkerEnvironment {
  const version = tryPythonVersion(pythonVersion);
  if (!version || version.epoch || version.release.length < 2 || version.release.length > 3) {
    throw new UsageError(`'${pythonVersion}' is not a version of Python such as 3.13 or 3.13.1`);
  }
  const [major, minor, micro = 0n] = version.release;
  const full = formatPythonVersion({ ...version, release: [major, minor, micro] });
  const arch = target?.split("-")[0].replace(/^x86_64_v\d$/, "x86_64");
  const machine = !arch || arch === "noarch" ? Deno.build.arch : arch;
  return {
    implementation_name: "cpython",
    implementation_version: full,
    os_name: "posix",
    platform_machine: Object.hasOwn(MACHINES, machine) ? MACHINES[machine] : machine,
    platform_python_implementation: "CPython",
    platform_release: "",
    platform_system: "Linux",
    platform_version: "",
    python_full_version: full,
    python_version: `${major}.${minor}`,
    sys_platform: "linux",
  };
}

function compares(marker: MarkerComparison, env: MarkerEnvironment, extra: string): boolean {
  const { operator } = marker;
  const sides = [marker.left, marker.right];
  const isExtra = sides.some((side) => "variable" in side && side.variable === "extra");
  const [left, right] = sides.map((side: MarkerValue) => {
    const text = "text" in side
      ? side.text
      : side.variable === "extra"
      ? extra
      : env[side.variable];
    if (text === undefined) throw new RpmkitError(`No value to test ${formatMarker(marker)} with`);
    return isExtra ? normalizePythonName(text) : text;
  });
  if (operator === "in" || operator === "not in") {
    return right.includes(left) === (operator === "in");
  }
  const specifier = { operator, version: right.trim() };
  // A Python built from a checkout ends its version with a plus.
  const version = left.replace(/\+$/, "");
  if (operator === "===" || !isExtra && !specifierFault(specifier) && tryPythonVersion(version)) {
    return specifiersContain([specifier], version, { prereleases: true });
  }
  if (operator === "~=") {
    throw new RpmkitError(`The marker ${formatMarker(marker)} needs a version on each side`);
  }
  if (operator === "!=") return left !== right;
  return operator.includes(left === right ? "=" : left < right ? "<" : ">");
}

/**
 * Whether a marker holds for any one of `extras`; with none, `extra` is empty. No marker always
 * holds. Sides that are both versions compare as versions, and others as strings.
 */
export function evaluateMarker(
  marker: Marker | undefined,
  env: MarkerEnvironment,
  extras: Iterable<string> = [],
): boolean {
  if (!marker) return true;
  const holds = (node: Marker, extra: string): boolean => {
    if (!("terms" in node)) return compares(node, env, extra);
    return node.terms[node.operator === "and" ? "every" : "some"]((term) => holds(term, extra));
  };
  const names = [...extras];
  return (names.length ? names : [""]).some((extra) => holds(marker, extra));
}
