import { dependencyTags, type Header } from "../header/mod.ts";
import {
  type Dependency,
  type DependencyKind,
  parseRichDependency,
  type RichDependency,
  Sense,
} from "../requirement/mod.ts";

/** Whether a requirement has served its purpose once the package is installed. */
function isSpent(flags: number): boolean {
  const toInstall = Sense.PRETRANS | Sense.SCRIPT_PRE | Sense.SCRIPT_POST | Sense.POSTTRANS |
    Sense.RPMLIB;
  const afterwards = Sense.SCRIPT_PREUN | Sense.SCRIPT_POSTUN | Sense.PREUNTRANS |
    Sense.POSTUNTRANS | Sense.META;
  return (flags & toInstall) !== 0 && (flags & afterwards) === 0;
}

/** A condition counts by its absence, written `!name`, and with an `else` by its presence too. */
function namesIn(node: RichDependency | Dependency, negated: boolean): string[] {
  if (!("operands" in node)) return [negated ? `!${node.name}` : node.name];
  const { operator, operands } = node;
  return operands.flatMap((operand, i) => {
    if (i !== 1 || operator !== "if" && operator !== "unless") return namesIn(operand, negated);
    return [...namesIn(operand, !negated), ...operands.length > 2 ? namesIn(operand, negated) : []];
  });
}

/**
 * The keys under which rpm's index lists a package's dependencies, each with the dependency's
 * position. A rich dependency has its whole text, and each name in it once.
 */
export function dependencyKeys(
  header: Header,
  kind: DependencyKind,
): { key: string; index: number }[] {
  const tags = dependencyTags(kind);
  const flags = header.numbers(tags.flags);
  return header.strings(tags.name).flatMap((name, index) => {
    if (kind === "requires" && isSpent(flags[index] ?? 0)) return [];
    const rich = name.startsWith("(") && kind !== "provides" && kind !== "obsoletes";
    const inner = rich ? new Set(namesIn(parseRichDependency(name), false)) : [];
    return [name, ...inner].map((key) => ({ key, index }));
  });
}
