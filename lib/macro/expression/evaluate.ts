import { RpmkitError } from "../../base/mod.ts";
import type { MacroContext } from "../macro_context.ts";
import { MacroLimitError, MAX_EXPRESSION_DEPTH } from "../limits.ts";
import { findMacroEnd, isDigit, isLetter, isSpace } from "../scan.ts";
import { excerpt, findUnknown, MARKER_LENGTH } from "../unknown.ts";

import { callLuaFunction } from "./lua_function.ts";
import { calculate, compare } from "./operators.ts";
import { isUnknown, truthOf, typeOf, type Value } from "./value.ts";

/** The binary operators, from the loosest to the tightest. `&&` and `||` bind alike. */
const LEVELS = [["&&", "||"], ["==", "!=", "<=", ">=", "<", ">"], ["+", "-"], ["*", "/"]];
const LOGICAL = 0, RELATIONAL = 1;

/** Evaluates an expression. With `expand`, macros in its terms are expanded as they are needed. */
export function evaluate(context: MacroContext, text: string, expand: boolean): Value {
  try {
    return new Evaluator(context, text, expand).whole();
  } catch (error) {
    // Unknown text may hold the very syntax that seems to be missing.
    const marker = findUnknown(text);
    if (marker && error instanceof RpmkitError && !(error instanceof MacroLimitError)) {
      return { marker };
    }
    throw error;
  }
}

class Evaluator {
  #at = 0;
  #depth = 0;
  /** Whether the part being read is not needed: its syntax is checked, but nothing in it runs. */
  #skipping = false;

  constructor(readonly context: MacroContext, readonly text: string, readonly expand: boolean) {}

  whole(): Value {
    const value = this.#choice();
    if (this.#peek() !== "") this.#fail("Syntax error");
    return value;
  }

  #fail(problem: string): never {
    throw new RpmkitError(`${problem} in the expression "${excerpt(this.text)}"`);
  }

  #peek(): string {
    while (this.#at < this.text.length && isSpace(this.text.charCodeAt(this.#at))) this.#at++;
    return this.text.charAt(this.#at);
  }

  #accept(token: string): boolean {
    if (this.#peek() !== token[0] || !this.text.startsWith(token, this.#at)) return false;
    this.#at += token.length;
    return true;
  }

  #nested(read: () => Value): Value {
    if (++this.#depth > MAX_EXPRESSION_DEPTH) {
      throw new MacroLimitError(`An expression nests over ${MAX_EXPRESSION_DEPTH} levels deep`);
    }
    const value = read();
    this.#depth--;
    return value;
  }

  /** Reads a part that is needed, is not, or (given a marker) may be. */
  #branch(needed: boolean | string, read: () => Value): Value {
    if (typeof needed === "string" && !this.#skipping) {
      const start = this.#at, depth = this.#depth;
      const value = this.context.perhaps(needed, () => this.#nested(read));
      if (value !== undefined) return value;
      [this.#at, this.#depth, this.#skipping] = [start, depth, false];
      this.#branch(false, read);
      return { marker: needed };
    }
    const outer = this.#skipping;
    this.#skipping ||= !needed;
    const value = this.#nested(read);
    this.#skipping = outer;
    return value;
  }

  #checkTypes(left: Value, right: Value): void {
    if (isUnknown(left) || isUnknown(right) || typeOf(left) === typeOf(right)) return;
    this.#fail(`Types must match, but a ${typeOf(left)} meets a ${typeOf(right)}`);
  }

  #choice(): Value {
    const condition = this.#binary(LOGICAL);
    if (!this.#accept("?")) return condition;
    const truth = truthOf(condition);
    const yes = this.#branch(truth, () => this.#choice());
    if (!this.#accept(":")) this.#fail("A ? lacks its :");
    const no = this.#branch(typeof truth === "string" ? truth : !truth, () => this.#choice());
    this.#checkTypes(yes, no);
    if (typeof truth === "string") return yes === no ? yes : { marker: truth };
    return truth ? yes : no;
  }

  #binary(level: number): Value {
    if (level === LEVELS.length) return this.#term();
    let left = this.#binary(level + 1);
    while (this.#peek() !== "") {
      const operator = LEVELS[level].find((token) => this.#accept(token));
      if (!operator) break;
      left = level === LOGICAL
        ? this.#logical(operator === "||", left)
        : this.#apply(level, operator, left, this.#binary(level + 1));
    }
    return left;
  }

  /** `decisive` is the truth of a left side that makes the right side needless. */
  #logical(decisive: boolean, left: Value): Value {
    const truth = truthOf(left);
    const needed = typeof truth === "string" ? truth : truth !== decisive;
    const right = this.#branch(needed, () => this.#binary(RELATIONAL));
    this.#checkTypes(left, right);
    if (typeof needed !== "string") return needed ? right : left;
    if (truthOf(right) !== decisive) return { marker: needed };
    return decisive ? { marker: needed, truth: true } : right;
  }

  #apply(level: number, operator: string, left: Value, right: Value): Value {
    if (isUnknown(left)) return { marker: left.marker };
    if (isUnknown(right)) return { marker: right.marker };
    this.#checkTypes(left, right);
    if (level === RELATIONAL) return Number(compare(operator, left, right));
    if (typeof left === "string" && operator === "+") return left + right;
    if (typeof left !== "number") this.#fail(`${operator} does not work on a ${typeOf(left)}`);
    if (operator === "/" && right === 0 && !this.#skipping) this.#fail("Division by zero");
    return calculate(operator, left, right as number);
  }

  #term(): Value {
    if (this.#accept("(")) {
      const value = this.#nested(() => this.#choice());
      if (!this.#accept(")")) this.#fail("Unmatched (");
      return value;
    }
    if (this.#accept("!")) {
      const truth = truthOf(this.#nested(() => this.#term()));
      return typeof truth === "string" ? { marker: truth } : Number(!truth);
    }
    if (this.#accept("-")) {
      const value = this.#nested(() => this.#term());
      if (isUnknown(value)) return value;
      return typeof value === "number" ? -value | 0 : this.#fail("- works only on numbers");
    }
    if (this.#accept('"')) return this.#string();
    if (this.#accept('v"')) {
      const version = this.#string();
      if (version === "" && !this.#skipping) this.#fail("Invalid version");
      return typeof version === "string" ? { version } : version;
    }
    if (this.#peek() === "") this.#fail("Unexpected end");
    return isLetter(this.text.charCodeAt(this.#at)) ? this.#call() : this.#number();
  }

  /** Steps over a macro, if one starts here and macros count. */
  #skipMacro(): boolean {
    if (!this.expand || this.text[this.#at] !== "%") return false;
    this.#at = findMacroEnd(this.text, this.#at);
    if (this.#at < 0) this.#fail("Unterminated macro");
    return true;
  }

  #expanded(start: number, end: number): string {
    const text = this.text.slice(start, end);
    return this.expand ? this.context.expand(text) : text;
  }

  #string(): Value {
    const start = this.#at;
    while (this.text[this.#at] !== '"') {
      if (this.#at >= this.text.length) this.#fail("Unterminated string");
      if (!this.#skipMacro()) this.#at++;
    }
    const end = this.#at++;
    const text = this.#skipping ? "" : this.#expanded(start, end);
    const marker = findUnknown(text);
    return marker ? { marker } : text;
  }

  #number(): Value {
    const start = this.#at;
    for (;;) {
      if (isDigit(this.text.charCodeAt(this.#at))) this.#at++;
      else if (this.text[this.#at] === "\ud800") this.#at += MARKER_LENGTH;
      else if (!this.#skipMacro()) break;
    }
    if (this.#at === start) {
      this.#fail(this.text[start] === "%" ? "An undefined macro is left" : "Syntax error");
    }
    if (this.#skipping) return 0;
    const text = this.#expanded(start, this.#at);
    const marker = findUnknown(text);
    if (marker) return { marker };
    if (!/^-?\d*$/.test(text)) this.#fail(`"${excerpt(text)}" is not a number (quote strings)`);
    // Like C's atoi: the number saturates at 64 bits, and then loses its upper half.
    if (text.length < 16) return Number(text) | 0;
    if (Math.abs(Number(text)) >= 2 ** 63) return text[0] === "-" ? 0 : -1;
    return Number(BigInt.asIntN(32, BigInt(text)));
  }

  /** `lua:NAME(ARGUMENT, …)`, the only word that an expression may hold. */
  #call(): Value {
    const match = /^lua:([\w.]+)\(/.exec(this.text.slice(this.#at));
    if (!match) this.#fail('Bare words are not supported (write "word")');
    this.#at += match[0].length;
    const args: Value[] = [];
    if (!this.#accept(")")) {
      do args.push(this.#nested(() => this.#choice())); while (this.#accept(","));
      if (!this.#accept(")")) this.#fail("Unmatched (");
    }
    if (this.#skipping) return "";
    const unknown = args.find(isUnknown);
    return unknown ? { marker: unknown.marker } : callLuaFunction(this.context, match[1], args);
  }
}
