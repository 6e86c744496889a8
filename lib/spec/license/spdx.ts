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

/** Loads the SPDX lists, and gives a function that checks an expression against them. */
export async function loadSpdx(): Promise<(expression: string) => SpdxCheck> {
  // @ts-types="@types/spdx-expression-parse"
  const { default: parse } = await import("spdx-expression-parse");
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
    try {
      parse(canonical);
    } catch {
      return invalid;
    }
    return { valid: canonical === spaced, canonical, unknown, deprecated };
  };
}
