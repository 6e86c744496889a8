import { encodeText } from "../../base/mod.ts";
import { compareEvr, parseEvr } from "../../requirement/mod.ts";
import { formatValue, type Value } from "./value.ts";

function compareBytes(left: string, right: string): number {
  if (left === right) return 0;
  const a = encodeText(left), b = encodeText(right);
  const at = a.findIndex((byte, i) => byte !== b[i]);
  return at < 0 ? a.length - b.length : a[at] - (b[at] ?? -1);
}

function order(left: Value, right: Value): number {
  if (typeof left === "number") return left - (right as number);
  if (typeof left === "string") return compareBytes(left, right as string);
  return compareEvr(parseEvr(formatValue(left)), parseEvr(formatValue(right)));
}

/** Applies a comparison to two known values of one type. */
export function compare(operator: string, left: Value, right: Value): boolean {
  if (typeof left === "string" && operator === "==") return left === right;
  if (typeof left === "string" && operator === "!=") return left !== right;
  const sign = order(left, right);
  if (operator === "!=") return sign !== 0;
  return sign === 0 ? operator.endsWith("=") : operator[0] === (sign < 0 ? "<" : ">");
}

/** Applies `+`, `-`, `*` or `/` in 32 bits. */
export function calculate(operator: string, left: number, right: number): number {
  if (operator === "*") return Math.imul(left, right);
  return (operator === "+" ? left + right : operator === "-" ? left - right : left / right) | 0;
}
