import { type Dependency, isRich } from "./dependency.ts";
import { rangesOverlap } from "./ranges_overlap.ts";
import { parseRichDependency, type RichDependency } from "./rich_dependency.ts";

/** All that one package provides. Its own name and its files count only if they are listed. */
export type Provider = readonly Dependency[];

/** Packages, or a function that finds those that may provide a name, for callers with an index. */
export type Providers = readonly Provider[] | ((name: string) => readonly Provider[]);

type Term = Dependency | RichDependency;

/** The packages that meet a term each on its own. */
function packagesMeeting(term: Term, providers: Providers): readonly Provider[] {
  if ("operands" in term) {
    const candidates = term.operands.flatMap((operand) => packagesMeeting(operand, providers));
    return [...new Set(candidates)].filter((provider) => meetsAlone(term, provider));
  }
  const candidates = typeof providers === "function" ? providers(term.name) : providers;
  return candidates.filter((provider) => meetsAlone(term, provider));
}

function meetsAlone(term: Term, provider: Provider): boolean {
  if (!("operands" in term)) return provider.some((provide) => rangesOverlap(provide, term));
  const meets = (operand: Term) => meetsAlone(operand, provider);
  const { operator, operands } = term;
  if (operator === "without") return meets(operands[0]) && !meets(operands[1]);
  return operator === "or" ? operands.some(meets) : operands.every(meets);
}

function holds(term: Term, providers: Providers): boolean {
  if (!("operands" in term) || term.operator === "with" || term.operator === "without") {
    return packagesMeeting(term, providers).length > 0;
  }
  const test = (operand: Term) => holds(operand, providers);
  const [wanted, condition, otherwise] = term.operands;
  switch (term.operator) {
    case "or":
      return term.operands.some(test);
    case "if":
      return test(condition) ? test(wanted) : !otherwise || test(otherwise);
    case "unless":
      return test(condition) ? Boolean(otherwise) && test(otherwise) : test(wanted);
    default:
      return term.operands.every(test);
  }
}

/**
 * Whether a plain or rich dependency is true of some packages. A Requires must be true, and a
 * Conflicts false. The operands of `with` and `without` must hold for one and the same package.
 *
 * ```ts
 * const [range] = parseDependencies("(a >= 1 with a < 2)");
 * satisfies(range, [parseDependencies("a = 0.9"), parseDependencies("a = 2.1")]); // false
 * ```
 */
export function satisfies(dependency: Dependency, providers: Providers): boolean {
  return holds(isRich(dependency) ? parseRichDependency(dependency.name) : dependency, providers);
}
