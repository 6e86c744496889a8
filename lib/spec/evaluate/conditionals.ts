import { type Place, RpmkitError } from "../../base/mod.ts";
import { findUnknown, hasUnknown, type MacroContext } from "../../macro/mod.ts";

const DIRECTIVE =
  /^[ \t]*%(?:(if|ifarch|ifnarch|ifos|ifnos|elif|elifarch|elifos)[ \t]+(?=\S)|(else|endif)(?![\w]))/;

/** A conditional line, taken apart. */
export interface Directive {
  keyword: string;
  rest: string;
}

/** A branch that may or may not be taken. */
export interface UnknownBranch {
  marker: string;
  closed: boolean;
}

interface Block {
  place: Place;
  /** Whether the lines around the block count. */
  outer: boolean;
  /** Whether an earlier branch is certain to end the choice. */
  settled: boolean;
  sawElse: boolean;
  /** The marker of the first condition in the chain that could not be computed. */
  doubt?: string;
  outerBranch?: UnknownBranch;
}

/** The conditional directive that a line holds, if any. */
export function parseDirective(text: string): Directive | undefined {
  const match = DIRECTIVE.exec(text);
  return match ? { keyword: match[1] ?? match[2], rest: text.slice(match[0].length) } : undefined;
}

/**
 * The open `%if` blocks. Every branch that an unknown condition could select is read, and the
 * macros it changes are unknown.
 */
export class Conditionals {
  /** Whether lines count here. */
  reading = true;
  /** The innermost enclosing branch that may not be taken. */
  branch?: UnknownBranch;
  readonly #blocks: Block[] = [];

  constructor(private readonly macros: MacroContext) {}

  /** Whether the directive's condition will be looked at, and so must be expanded. */
  needsCondition({ keyword }: Directive): boolean {
    if (keyword.startsWith("if")) return this.reading;
    const block = this.#blocks.at(-1);
    return keyword.startsWith("elif") && block !== undefined && block.outer && !block.settled;
  }

  /** Acts on a directive. `expand` gives its condition, and is called only when that matters. */
  apply(directive: Directive, place: Place, expand: () => string): void {
    const { keyword, rest } = directive;
    const fail = (message: string) => new RpmkitError(message, { place });
    const wanted = this.needsCondition(directive);
    if (keyword.startsWith("if")) {
      const { reading: outer, branch: outerBranch } = this;
      this.#blocks.push({ place, outer, settled: false, sawElse: false, outerBranch });
    }
    const block = this.#blocks.at(-1);
    if (!block) throw fail(`%${keyword} with no %if`);
    if (keyword !== "endif" && block.sawElse) throw fail(`%${keyword} after %else`);
    const bare = keyword === "else" || keyword === "endif";
    if (bare && !/^\s*(#|%dnl\b|$)/.test(rest)) {
      throw fail(`Extra text after %${keyword}: "${rest.trim()}". Start a comment with #`);
    }
    this.#leave(block);
    if (keyword === "endif") {
      this.#blocks.pop();
      this.reading = block.outer;
    } else if (keyword === "else") {
      block.sawElse = true;
      this.#enter(block, block.outer && !block.settled);
    } else {
      this.#enter(block, wanted && this.#test(keyword, expand, block));
    }
  }

  /** Throws if a block is still open. */
  checkClosed(): void {
    const place = this.#blocks.at(-1)?.place;
    if (place) throw new RpmkitError("Unclosed %if: add its %endif", { place });
  }

  #test(keyword: string, expand: () => string, block: Block): boolean | string {
    const { macros } = this;
    const test = () => {
      const condition = expand();
      if (keyword.endsWith("if")) return macros.evaluateCondition(condition);
      const value = macros.expand(keyword.endsWith("os") ? "%{_target_os}" : "%{_target_cpu}");
      if (hasUnknown(value)) return value;
      const found = condition.toLowerCase().split(/[\s,]+/).includes(value.toLowerCase());
      if (!found && hasUnknown(condition)) return condition;
      return found !== keyword.startsWith("ifn");
    };
    // A condition that may never be reached proves nothing by failing.
    const doubt = block.doubt ?? this.branch?.marker;
    return doubt === undefined ? test() : macros.perhaps(doubt, test) ?? doubt;
  }

  #enter(block: Block, taken: boolean | string): void {
    this.reading = taken !== false;
    if (taken === true) block.settled = true;
    if (typeof taken === "string") block.doubt ??= findUnknown(taken);
    if (!this.reading || block.doubt === undefined) return;
    this.branch = { marker: block.doubt, closed: false };
    this.macros.uncertain = block.doubt;
  }

  #leave({ outerBranch }: Block): void {
    if (this.branch && this.branch !== outerBranch) this.branch.closed = true;
    this.branch = outerBranch;
    this.macros.uncertain = outerBranch?.marker;
  }
}
