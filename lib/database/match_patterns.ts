import { globToRegExp, UsageError } from "../base/mod.ts";
import { findTag, type Header, Tag, type Value } from "../header/mod.ts";

/** A tag's value as patterns and identifiers see it: a blob is in hexadecimal. */
export function valueText(value: Value): string {
  if (!(value instanceof Uint8Array)) return String(value);
  return Array.from(value, (byte) => byte.toString(16).padStart(2, "0")).join("");
}

/**
 * rpm's default pattern: an anchored regular expression in which `*` is any text, and `.` and `+`
 * are themselves.
 */
export function patternToRegExp(pattern: string): RegExp {
  const source = pattern.replace(/\\.|\[\^?\]?(?:\[:\w+:\]|[^\]])*\]|[.+*]/gs, (token) => {
    if (token === "*") return ".*";
    if (token[0] === "[") return globToRegExp(token.replace(/^\[!/, "[\\!")).source.slice(1, -1);
    return token.length === 1 ? `\\${token}` : token;
  }).replace(
    /\\([^\w^$\\.*+?()[\]{}|/])/g,
    (_, char) => `\\u{${char.codePointAt(0).toString(16)}}`,
  );
  try {
    return new RegExp(`^${source}$`, "su");
  } catch {
    throw new UsageError(`"${pattern}" is not a valid pattern`);
  }
}

function textsOf(header: Header, tag: number): string[] {
  return header.get(tag)?.values.map(valueText) ?? (tag === Tag.EPOCH ? ["0"] : []);
}

/**
 * A test for the operands of `-a`, each `[TAG=][!]PATTERN`. A header passes when, for every tag
 * named, one of that tag's patterns holds.
 */
export function matchPatterns(operands: readonly string[]): (header: Header) => boolean {
  const tests = operands.map((operand) => {
    const [, name = "name", not, pattern] = /^(?:([^=]*)=)?(!?)(.*)$/s.exec(operand)!;
    const tag = findTag(name)?.number;
    if (tag === undefined) throw new UsageError(`Unknown tag "${name}" in "${operand}"`);
    const regExp = patternToRegExp(pattern);
    return { tag, holds: (text: string): boolean => regExp.test(text) === (not === "") };
  });
  const byTag = [...Map.groupBy(tests, ({ tag }) => tag)];
  return (header) =>
    byTag.every(([tag, group]) => group.some(({ holds }) => textsOf(header, tag).some(holds)));
}
