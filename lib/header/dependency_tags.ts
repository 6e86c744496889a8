import type { DependencyKind } from "../requirement/mod.ts";
import { Tag } from "./tag.ts";

const PREFIXES = {
  provides: "PROVIDE",
  requires: "REQUIRE",
  conflicts: "CONFLICT",
  obsoletes: "OBSOLETE",
  recommends: "RECOMMEND",
  suggests: "SUGGEST",
  supplements: "SUPPLEMENT",
  enhances: "ENHANCE",
  order: "ORDER",
  trigger: "TRIGGER",
  filetrigger: "FILETRIGGER",
  transfiletrigger: "TRANSFILETRIGGER",
} as const;

/** The three parallel tags that hold a list of dependencies. */
export function dependencyTags(
  kind: DependencyKind,
): { name: number; flags: number; version: number } {
  const prefix = PREFIXES[kind];
  return {
    name: Tag[`${prefix}NAME`],
    flags: Tag[`${prefix}FLAGS`],
    version: Tag[`${prefix}VERSION`],
  };
}
