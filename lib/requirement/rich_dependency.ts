import { RpmkitError } from "../base/mod.ts";
import { type Dependency, type DependencyKind, formatDependency } from "./dependency.ts";
import { parseComparison } from "./sense.ts";

/** How deep the parentheses of a rich dependency may nest. */
export const MAX_RICH_DEPTH = 256;

const OPERATORS = ["and", "or", "if", "unless", "with", "without"] as const;

/** What joins the operands of a group. */
export type RichOperator = typeof OPERATORS[number];

/**
 * One pair of parentheses. With a single operand there is no operator. The third operand of `if`
 * and `unless` is what follows `else`.
 */
export interface RichDependency {
  operator?: RichOperator;
  operands: (RichDependency | Dependency)[];
}

const SEPARATOR = /[ \t\n\v\f\r,]/;

class RichReader {
  constructor(readonly text: string, public at: number) {}

  group(depth: number): RichDependency {
    if (depth > MAX_RICH_DEPTH) {
      throw new RpmkitError(`A rich dependency nests more than ${MAX_RICH_DEPTH} deep`);
    }
    this.at++;
    const group: RichDependency = { operands: [] };
    while (true) {
      if (this.#peek() === ")") {
        this.#fail(
          group.operator ? "Missing argument to rich dependency op" : "Empty rich dependency",
        );
      }
      group.operands.push(this.#peek() === "(" ? this.group(depth + 1) : this.#plain());
      if (this.#peek() === undefined) this.#fail("Unterminated rich dependency");
      if (this.#peek() === ")") break;
      this.#operator(group);
    }
    this.at++;
    return group;
  }

  #operator(group: RichDependency): void {
    const word = this.#word();
    if (word === "else") {
      const conditional = group.operator === "if" || group.operator === "unless";
      if (!conditional || group.operands.length !== 2) this.#fail('"else" needs "if" or "unless"');
      return;
    }
    const operator = OPERATORS.find((known) => known === word);
    if (!operator) this.#fail(`Unknown rich dependency op '${word}'`);
    if (group.operator && group.operator !== operator) this.#fail("Cannot chain different ops");
    if (group.operator && !["and", "or", "with"].includes(operator)) {
      this.#fail("Can only chain and/or/with ops");
    }
    group.operator = operator;
  }

  #plain(): Dependency {
    const name = this.#word();
    if (!name) this.#fail("Name required");
    this.#peek();
    const afterName = this.at;
    const flags = parseComparison(this.#word());
    if (flags === undefined) {
      this.at = afterName;
      return { name, flags: 0, version: "" };
    }
    this.#peek();
    const version = this.#word();
    if (!version) this.#fail("Version required");
    return { name, flags, version };
  }

  /** Skips spaces and commas, and gives the next character. */
  #peek(): string | undefined {
    while (SEPARATOR.test(this.text.charAt(this.at))) this.at++;
    return this.text[this.at];
  }

  /** A word may hold parentheses of its own, as in `perl(Foo)`. */
  #word(): string {
    const start = this.at;
    for (let open = 0; this.at < this.text.length; this.at++) {
      const char = this.text[this.at];
      if (char === "(") open++;
      else if (SEPARATOR.test(char) || char === ")" && open-- === 0) break;
    }
    return this.text.slice(start, this.at);
  }

  #fail(reason: string): never {
    throw new RpmkitError(`${reason}: ${this.text}`);
  }
}

/** Refuses the nestings that rpm refuses. `within` is what the group is an operand of. */
function checkNesting(group: RichDependency, text: string, within?: string, samePackage = false) {
  const { operator, operands } = group;
  const fail = (reason: string) => {
    throw new RpmkitError(`${reason}: ${text}`);
  };
  if (samePackage && (operator === "and" || operator === "if" || operator === "unless")) {
    fail("Illegal ops in with/without");
  }
  if (operator === "if" && within === "or") {
    fail("Illegal context for 'if', please use 'and' instead");
  }
  if (operator === "unless" && within === "and") {
    fail("Illegal context for 'unless', please use 'or' instead");
  }
  operands.forEach((operand, i) => {
    if (!("operands" in operand)) return;
    let context: string | undefined = operator ?? within;
    if (operator === "if") context = i === 1 ? undefined : "and";
    if (operator === "unless") context = i === 1 ? undefined : "or";
    checkNesting(operand, text, context, samePackage || operator?.startsWith("with"));
  });
}

/** Reads the rich dependency that opens at `start`, and tells where it ends. */
export function readRichDependency(
  text: string,
  start: number,
  kind?: DependencyKind,
): { rich: RichDependency; end: number } {
  if (text[start] !== "(") throw new RpmkitError(`A rich dependency must start with "(": ${text}`);
  const reader = new RichReader(text, start);
  const rich = reader.group(1);
  const anyOf = kind === "conflicts" || kind === "supplements" || kind === "enhances";
  checkNesting(rich, text, kind && (anyOf ? "or" : "and"));
  return { rich, end: reader.at };
}

/** Parses `(a or b >= 1)`. With `kind`, it must also make sense in that list. */
export function parseRichDependency(text: string, kind?: DependencyKind): RichDependency {
  const { rich, end } = readRichDependency(text, 0, kind);
  if (end < text.length) throw new RpmkitError(`Junk after rich dependency: ${text}`);
  return rich;
}

/** The text that rpm stores: single spaces, and one spelling of each comparison. */
export function formatRichDependency({ operator, operands }: RichDependency): string {
  const parts = operands.map((operand, i) => {
    const text = "operands" in operand ? formatRichDependency(operand) : formatDependency(operand);
    const otherwise = i === 2 && (operator === "if" || operator === "unless");
    return i === 0 ? text : `${otherwise ? "else" : operator} ${text}`;
  });
  return `(${parts.join(" ")})`;
}

/** Every plain dependency that a rich one mentions, from left to right. */
export function richLeaves({ operands }: RichDependency): Dependency[] {
  return operands.flatMap((operand) => "operands" in operand ? richLeaves(operand) : [operand]);
}
