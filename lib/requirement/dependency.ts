import { formatComparison } from "./sense.ts";

/** One dependency. A rich one has its whole text as its name. */
export interface Dependency {
  name: string;
  /** `Sense` bits. */
  flags: number;
  /** An EVR label, or empty. */
  version: string;
}

/** The lists of dependencies that a package has. */
export type DependencyKind =
  | "provides"
  | "requires"
  | "conflicts"
  | "obsoletes"
  | "recommends"
  | "suggests"
  | "supplements"
  | "enhances"
  | "order"
  | "trigger"
  | "filetrigger"
  | "transfiletrigger";

/** Whether a dependency is a boolean expression. */
export function isRich({ name }: Dependency): boolean {
  return name.startsWith("(");
}

/** `name`, or `name >= version`. */
export function formatDependency({ name, flags, version }: Dependency): string {
  const comparison = formatComparison(flags);
  return name + (comparison && ` ${comparison}`) + (version && ` ${version}`);
}
