/** The result of a comparison: older, equal or newer. */
export type Order = -1 | 0 | 1;

const SEGMENT = /[~^]|[0-9]+|[A-Za-z]+/g;

/** The kinds of segment, oldest first. `end` is what a version has after its last segment. */
const RANK = { tilde: 0, end: 1, caret: 2, letters: 3, digits: 4 };

function rankOf(segment: string | undefined): number {
  if (segment === undefined) return RANK.end;
  if (segment === "~") return RANK.tilde;
  if (segment === "^") return RANK.caret;
  return segment[0] <= "9" ? RANK.digits : RANK.letters;
}

function order<Value>(a: Value, b: Value): Order {
  return a < b ? -1 : a > b ? 1 : 0;
}

/** Compares runs of digits of any length by their value. */
function orderDigits(a: string, b: string): Order {
  const width = Math.max(a.length, b.length);
  return order(a.padStart(width, "0"), b.padStart(width, "0"));
}

/**
 * Compares two versions, or two releases, as rpm-version(7) describes.
 *
 * ```ts
 * compareVersions("1.0~rc1", "1.0"); // -1
 * ```
 */
export function compareVersions(a: string, b: string): Order {
  if (a === b) return 0;
  const left = a.match(SEGMENT) ?? [];
  const right = b.match(SEGMENT) ?? [];
  for (let i = 0; i < left.length || i < right.length; i++) {
    const rank = rankOf(left[i]);
    const result = order(rank, rankOf(right[i])) ||
      (rank === RANK.digits ? orderDigits : order)(left[i], right[i]);
    if (result) return result;
  }
  return 0;
}
