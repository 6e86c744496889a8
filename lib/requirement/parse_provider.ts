import { RpmkitError } from "../base/mod.ts";
import { type Dependency, isRich } from "./dependency.ts";
import { formatEvr } from "./evr.ts";
import { parsePackageLabel } from "./package_label.ts";
import { parseDependencies } from "./parse_dependencies.ts";
import { parseRichDependency, richLeaves } from "./rich_dependency.ts";
import type { Provider } from "./satisfies.ts";
import { Sense } from "./sense.ts";

/** Takes `2025a` and `1.0-beta`, and leaves names such as `7zip` and `389-ds`. */
const VERSION = /^(\d+:)?v?\d+([a-z]\d*)?([.~^+_][^\s,-]*(-[^\s,-]+)?|-\d[^\s,-]*)?$/;
const LABEL = /^[^\s,()]+-(\d+:)?\d[^\s,()-]*-\d[^\s,()-]*$/;

/**
 * Reads a package as a user describes it, to test against `wanted`: a list of provides,
 * `NAME-VERSION-RELEASE`, or a bare version of the one name that `wanted` mentions.
 */
export function parseProvider(text: string, wanted: readonly Dependency[]): Provider {
  const leaves = wanted.flatMap((dependency) =>
    isRich(dependency) ? richLeaves(parseRichDependency(dependency.name)) : [dependency]
  );
  const names = new Set(leaves.map(({ name }) => name));
  if (!names.has(text) && VERSION.test(text)) {
    if (names.size > 1) {
      throw new RpmkitError(`The dependency has several names. Write "NAME = ${text}"`);
    }
    return [...names].map((name) => ({ name, flags: Sense.EQUAL, version: text }));
  }
  if (!names.has(text) && LABEL.test(text)) {
    const { name, evr } = parsePackageLabel(text);
    return [{ name, flags: Sense.EQUAL, version: formatEvr(evr) }];
  }
  return parseDependencies(text, { kind: "provides" });
}
