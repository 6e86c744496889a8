/** A repeatable source of random choices. */
export function seededRandom(seed: number) {
  let state = seed >>> 0;
  /** A number in [0, 1). */
  const next = () => {
    state = (state + 0x9e3779b9) >>> 0;
    let mixed = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
    mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
    return ((mixed ^ (mixed >>> 16)) >>> 0) / 2 ** 32;
  };
  /** A whole number in [0, limit). */
  const int = (limit: number) => Math.floor(next() * limit);
  const pick = <T>(items: ArrayLike<T>) => items[int(items.length)];
  return { next, int, pick };
}
