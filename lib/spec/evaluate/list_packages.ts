import type { EvaluatedSpec, SpecPackage } from "./evaluated_spec.ts";

/**
 * The packages of a spec: all that it declares (`rpmspec --rpms`), or with `built`, those that
 * have a `%files` section (`--builtrpms`). Throws when the list depends on an unknown value.
 */
export function listPackages(spec: EvaluatedSpec, { built = false } = {}): SpecPackage[] {
  for (const { unknown, filesUnknown, files } of spec.packages) {
    if (built && filesUnknown) throw filesUnknown;
    if (unknown && (!built || files.length > 0)) throw unknown;
  }
  return built ? spec.packages.filter(({ files }) => files.length > 0) : spec.packages;
}
