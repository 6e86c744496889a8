/** The longest licence expression that is parsed. */
export const MAX_LICENSE_LENGTH = 8192;

/** What is known of a licence expression. */
export interface SpdxCheck {
  /** Whether it is an SPDX expression, spelled as SPDX spells it. */
  valid: boolean;
  /** The expression in SPDX's own letter case, if it is one in any case. */
  canonical?: string;
  /** Words that SPDX does not list. */
  unknown: string[];
  /** Identifiers that SPDX has withdrawn, such as `GPL-2.0`. */
  deprecated: string[];
}

/**
 * SPDX's grammar, checked by reducing the tokens' kinds to one term. The parsers on npm load their
 * lists in a way that `deno bundle` cannot follow.
 */
function isWellFormed(expression: string, exceptions: string[]): boolean {
  const kinds: Record<string, string> = { AND: "o", OR: "o", WITH: "w" };
  let shape = expression
    .replace(/[^ ()+]+/g, (word) => kinds[word] ?? (exceptions.includes(word) ? "e" : "l"))
    .replace(/l\+?( w e)?/g, "T")
    .replaceAll(" ", "");
  for (let before = ""; shape !== before;) {
    before = shape;
    shape = shape.replace(/T(oT)+|\(T\)/g, "T");
  }
  return shape === "T";
}

/** Loads the SPDX lists, and gives a function that checks an expression against them. */
export async function loadSpdx(): Promise<(expression: string) => SpdxCheck> {
  const ids = await import("spdx-license-ids/index.json", { with: { type: "json" } });
  const old = await import("spdx-license-ids/deprecated.json", { with: { type: "json" } });
  const exceptions = await import("spdx-exceptions/index.json", { with: { type: "json" } });
  const words = [...ids.default, ...old.default, ...exceptions.default, "AND", "OR", "WITH"];
  const spellings = new Map(words.map((word) => [word.toLowerCase(), word]));
  return (expression) => {
    const unknown: string[] = [], deprecated: string[] = [];
    const spaced = expression.trim().replace(/\s+/g, " ");
    const canonical = spaced.replace(/[^ ()+]+/g, (word) => {
      const known = spellings.get(word.toLowerCase());
      if (known && old.default.includes(known)) deprecated.push(known);
      if (!known && !/^(DocumentRef-[\w.-]+:)?LicenseRef-[\w.-]+$/.test(word)) unknown.push(word);
      return known ?? word;
    });
    const invalid = { valid: false, unknown, deprecated };
    if (unknown.length || canonical.length > MAX_LICENSE_LENGTH) return invalid;
    if (!isWellFormed(canonical, exceptions.default)) return invalid;
    return { valid: canonical === spaced, canonical, unknown, deprecated };
  };
}
