import { hasUnknown } from "../../macro/mod.ts";
import { type DependencyKind, parseDependencies, Sense } from "../../requirement/mod.ts";
import type { SpecTag } from "./evaluated_spec.ts";
import type { PackageDraft, SpecDraft } from "./spec_draft.ts";

/** The flag of each qualifier of `Requires(...)`. */
export const QUALIFIERS = {
  pre: Sense.SCRIPT_PRE,
  post: Sense.SCRIPT_POST,
  preun: Sense.SCRIPT_PREUN,
  postun: Sense.SCRIPT_POSTUN,
  pretrans: Sense.PRETRANS,
  posttrans: Sense.POSTTRANS,
  preuntrans: Sense.PREUNTRANS,
  postuntrans: Sense.POSTUNTRANS,
  verify: Sense.SCRIPT_VERIFY,
  interp: Sense.INTERP,
  hint: Sense.MISSINGOK,
  rpmlib: Sense.RPMLIB,
  meta: Sense.META,
} as const;

function qualifierFlags(draft: SpecDraft, qualifier: string): number {
  let flags = 0;
  for (const word of qualifier.split(/[\s,]+/).filter(Boolean)) {
    if (!Object.hasOwn(QUALIFIERS, word)) {
      const known = Object.keys(QUALIFIERS).join(", ");
      throw draft.error(`Unknown dependency qualifier "${word}". Use one of: ${known}`);
    }
    flags |= QUALIFIERS[word as keyof typeof QUALIFIERS];
  }
  return flags;
}

/** Adds the dependencies of one tag line to a package. */
export function addDependencies(
  draft: SpecDraft,
  target: PackageDraft,
  kind: DependencyKind,
  { tag, qualifier = "", value, unknown }: SpecTag,
): void {
  if (unknown !== undefined || hasUnknown(value) || hasUnknown(qualifier)) {
    const name = unknown ?? qualifier + value;
    target.depend(kind, { name, flags: 0, version: "" });
    return;
  }
  let flags = qualifier === "" ? 0 : qualifierFlags(draft, qualifier);
  if (tag === "prereq") flags |= Sense.PREREQ;
  const warn = (message: string) => draft.warn(message);
  for (const dependency of parseDependencies(value, { kind, flags, warn })) {
    if (dependency.name.startsWith("rpmlib(")) dependency.flags |= Sense.RPMLIB;
    target.depend(kind, dependency);
  }
}
