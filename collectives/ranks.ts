export function isPowerOfTwo(n: number): boolean {
  return (n & (n - 1)) === 0;
}

/** The largest power of two that is at most `n`. */
export function floorPowerOfTwo(n: number): number {
  return 1 << (31 - Math.clz32(n));
}

/** The rank `distance` before `rank` on a ring of `size`; `distance` is at most `size`. */
export function behind(rank: number, distance: number, size: number): number {
  return (rank - distance + size) % size;
}

/**
 * In a binomial tree, with ranks counted from the root, rank `me` heads the ranks from `me` to just before
 * `me + reach`, as far as they exist. Its parent is `me - reach`, and its children are `me + reach / 2`,
 * `me + reach / 4`, and so on.
 */
export function treeReach(me: number, size: number): number {
  return me === 0 ? 2 * floorPowerOfTwo(size) : me & -me;
}
