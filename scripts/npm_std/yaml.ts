/** The part of `@std/yaml` in use. */
import * as yaml from "yaml";

export function parse(text: string): unknown {
  return yaml.parse(text, { merge: true, maxAliasCount: -1 });
}

export function stringify(value: unknown): string {
  // Quote what a YAML 1.1 reader would take for a boolean or a date, as @std does.
  return yaml.stringify(value, { compat: "yaml-1.1", aliasDuplicateObjects: false });
}
