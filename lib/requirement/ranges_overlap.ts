import type { Dependency } from "./dependency.ts";
import { compareEvr, parseEvr } from "./evr.ts";
import { Sense } from "./sense.ts";

/**
 * Whether two plain dependencies have the same name and some version in common, as when a Provides
 * meets a Requires. A side with no release stands for every release of its version.
 */
export function rangesOverlap(a: Dependency, b: Dependency): boolean {
  if (a.name !== b.name) return false;
  if ([a, b].some(({ flags, version }) => !(flags & Sense.COMPARISON) || !version)) return true;
  const left = parseEvr(a.version);
  const right = parseEvr(b.version);
  const order = left.release && right.release
    ? compareEvr(left, right)
    : compareEvr({ ...left, release: undefined }, { ...right, release: undefined });
  if (order !== 0) {
    const [older, newer] = order < 0 ? [a, b] : [b, a];
    return Boolean(older.flags & Sense.GREATER || newer.flags & Sense.LESS);
  }
  if (!left.release !== !right.release && (left.release ? b : a).flags & Sense.EQUAL) return true;
  return Boolean(a.flags & b.flags & Sense.COMPARISON);
}
