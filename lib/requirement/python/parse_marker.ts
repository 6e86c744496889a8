import { RpmkitError } from "../../base/mod.ts";
import type { Specifier } from "./specifiers.ts";

/** How deep a marker's parentheses may nest. */
export const MAX_MARKER_DEPTH = 100;

/** One side of a comparison. */
export type MarkerValue = { variable: string } | { text: string };

/** A comparison in a marker. */
export interface MarkerComparison {
  operator: Specifier["operator"] | "in" | "not in";
  left: MarkerValue;
  right: MarkerValue;
}

/** A PEP 508 environment marker. */
export type Marker = MarkerComparison | { operator: "and" | "or"; terms: Marker[] };

/** PEP 508's variables, and the dotted spellings of PEP 345. */
const VARIABLE =
  /^(extra|os[._]name|sys[._]platform|python_(full_)?version|implementation_(name|version)|platform_(release|system)|platform[._](version|machine)|(platform[._])?python_implementation)$/;

/** Reads the text after a requirement's `;`. */
export function parseMarker(text: string): Marker {
  const tokens = text.match(/"[^"]*"|'[^']*'|[\w.]+|[<>=!~]+|\S/g) ?? [];
  let at = 0;
  const accept = (token: string) => tokens[at] === token && ++at > 0;
  const expected = (what: string) =>
    new RpmkitError(
      `the marker needs ${what} ${at < tokens.length ? `in place of ${tokens[at]}` : "at its end"}`,
    );

  function value(): MarkerValue {
    const token = tokens[at] ?? "";
    if (/^["']./s.test(token)) return { text: tokens[at++].slice(1, -1) };
    if (!VARIABLE.test(token)) throw expected("a known variable or a quoted string");
    at++;
    return { variable: token.replace(".", "_").replace(/^(?=python_impl)/, "platform_") };
  }

  function operator(): MarkerComparison["operator"] {
    if (tokens[at] === "not" && tokens[at + 1] === "in") {
      at += 2;
      return "not in";
    }
    if (!/^(in|===|[=!~<>]=|[<>])$/.test(tokens[at] ?? "")) throw expected("a comparison");
    return tokens[at++] as MarkerComparison["operator"];
  }

  function chain(operator: "and" | "or", next: () => Marker): Marker {
    const terms = [next()];
    while (accept(operator)) terms.push(next());
    return terms.length === 1 ? terms[0] : { operator, terms };
  }

  function term(depth: number): Marker {
    if (!accept("(")) return { left: value(), operator: operator(), right: value() };
    if (depth === MAX_MARKER_DEPTH) {
      throw new RpmkitError(`the marker nests deeper than ${MAX_MARKER_DEPTH} levels`);
    }
    const inner = expression(depth + 1);
    if (!accept(")")) throw expected("')'");
    return inner;
  }

  const expression = (depth: number) => chain("or", () => chain("and", () => term(depth)));
  const marker = expression(0);
  if (at < tokens.length) throw expected("'and' or 'or'");
  return marker;
}

/** A marker as text. */
export function formatMarker(marker: Marker): string {
  if ("terms" in marker) {
    return marker.terms
      .map((term) => "terms" in term ? `(${formatMarker(term)})` : formatMarker(term))
      .join(` ${marker.operator} `);
  }
  const side = (value: MarkerValue) => {
    if ("variable" in value) return value.variable;
    return value.text.includes('"') ? `'${value.text}'` : `"${value.text}"`;
  };
  return `${side(marker.left)} ${marker.operator} ${side(marker.right)}`;
}
