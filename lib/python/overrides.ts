import { UsageError } from "../base/mod.ts";
import {
  isPythonName,
  normalizePythonName,
  type PythonRequirement,
  type Specifier,
  specifierFault,
} from "../requirement/mod.ts";

const ACTIONS = [
  "drop_upper",
  "drop_lower",
  "drop_constraints",
  "set_upper",
  "set_lower",
  "ignore",
] as const;

/** A packager's change to the constraints on one project. */
export interface Override {
  /** Normalised. */
  name: string;
  action: typeof ACTIONS[number];
  /** The new bound, for `set_upper` and `set_lower`. */
  value?: string;
}

/** Reads `NAME:ACTION[:VALUE][:br_only]`. For build requirements `br_only` changes nothing. */
export function parseOverride(text: string): Override {
  const invalid = (why: string) => new UsageError(`Invalid override '${text}': ${why}`);
  const [name, word, ...values] = text.split(":").map((part) => part.trim());
  if (values.at(-1) === "br_only") values.pop();
  if (!word || !isPythonName(name)) throw invalid("write NAME:ACTION[:VALUE]");
  const action = ACTIONS.find((known) => known === word);
  if (!action) throw invalid(`the action must be one of ${ACTIONS.join(", ")}`);
  const override: Override = { name: normalizePythonName(name), action };
  if (!action.startsWith("set_")) {
    if (values.length) throw invalid(`${action} takes no value`);
    return override;
  }
  if (values.length !== 1) throw invalid(`${action} takes one version`);
  const fault = specifierFault({ operator: "<", version: values[0] });
  if (fault) throw invalid(fault);
  return { ...override, value: values[0] };
}

/** What is left of a clause without its upper or lower half. */
function without(side: "upper" | "lower", specifier: Specifier): Specifier[] {
  const { operator } = specifier;
  if (operator === "!=" || operator === "===") return [specifier];
  if (operator !== "==" && operator !== "~=") {
    return operator.startsWith(side === "upper" ? "<" : ">") ? [] : [specifier];
  }
  const version = specifier.version.replace(/\.\*$|\+.*/, "");
  if (side === "upper") return [{ operator: ">=", version }];
  if (operator === "~=") return [];
  if (!specifier.version.endsWith(".*")) return [{ operator: "<=", version }];
  // ==1.4.* reaches up to 1.5.
  return [{ operator: "<", version: version.replace(/\d+$/, (n) => `${BigInt(n) + 1n}`) }];
}

/** A requirement after the overrides that name it, in order; undefined if one ignores it. */
export function applyOverrides(
  requirement: PythonRequirement,
  overrides: readonly Override[],
): PythonRequirement | undefined {
  const project = normalizePythonName(requirement.name);
  for (const { name, action, value } of overrides) {
    if (name !== project) continue;
    if (action === "ignore") return undefined;
    const side = action.endsWith("upper") ? "upper" : "lower";
    const specifiers = action === "drop_constraints"
      ? []
      : requirement.specifiers.flatMap((specifier) => without(side, specifier));
    if (value) specifiers.push({ operator: side === "upper" ? "<" : ">=", version: value });
    requirement = { ...requirement, specifiers };
  }
  return requirement;
}
