import { giveUp } from "./certainty.ts";
import { Scanner } from "./scanner.ts";

const LEVELS = [/\|\|/y, /&&/y, /[=!]=/y, /[<>]=?/y, /\+(?!\+)|-(?!-)/y, /[*/%]/y];

/** Gives up on a number that does not fit in 64 bits. */
const fit = (n: bigint): bigint => BigInt.asIntN(64, n) === n ? n : giveUp();

/** A decimal integer, as test, expr and seq read one. */
export function decimal(text: string): bigint {
  return /^-?\d{1,18}$/.test(text) ? BigInt(text) : giveUp();
}

/** An integer as C writes one: a leading 0 is octal, and 0x hexadecimal. */
export function integer(text: string): bigint {
  const m = /^(-?)(?:10#(\d+)|0([0-7]+)|(0|[1-9]\d*|0x[\da-f]+))$/i.exec(text) ?? giveUp();
  return fit(BigInt(m[2] ?? m[4] ?? "0o" + m[3]) * (m[1] ? -1n : 1n));
}

/** Applies a binary operator. */
export function operate(a: bigint, operator: string, b: bigint): bigint {
  if (operator === "+") return fit(a + b);
  if (operator === "-") return fit(a - b);
  if (operator === "*") return fit(a * b);
  if (operator === "/") return fit(a / (b || giveUp()));
  if (operator === "%") return a % (b || giveUp());
  const truth: Record<string, unknown> = {
    "||": a || b,
    "&&": a && b,
    "==": a === b,
    "!=": a !== b,
    "<": a < b,
    "<=": a <= b,
    ">": a > b,
    ">=": a >= b,
  };
  return truth[operator] ? 1n : 0n;
}

/** The value of the inside of `$((…))`, without side effects. */
export function arithmetic(text: string, variable: (name: string) => string): bigint {
  const source = new Scanner(text);
  const operand = (): bigint => {
    const token = source.need(/\s*(\w+(?:#\w+)?|[(!]|-(?!-)|\+(?!\+))/y)[1];
    if (token === "-") return fit(-operand());
    if (token === "+") return operand();
    if (token === "!") return operand() ? 0n : 1n;
    if (token === "(") return choice(/\)/y);
    if (/^\d/.test(token)) return integer(token);
    return token.includes("#") ? giveUp() : integer(variable(token) || "0");
  };
  const binary = (level: number): bigint => {
    if (level === LEVELS.length) return operand();
    let value = binary(level + 1);
    for (let m; source.take(/\s*/y) && (m = source.take(LEVELS[level]));) {
      value = operate(value, m[0], binary(level + 1));
    }
    return value;
  };
  const choice = (end: RegExp): bigint => {
    const value = binary(0);
    if (source.take(/\?/y)) {
      const [yes, no] = [choice(/:/y), choice(end)];
      return value ? yes : no;
    }
    source.need(end);
    return value;
  };
  return choice(/$/y);
}
