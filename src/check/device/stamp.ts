/**
 * A vector clock: for each rank, how many of its turns must have come before. One more entry, the last, holds the
 * seconds that have passed. Stamps are shared, and never changed.
 *
 * A stamp may leave out a dependency, which at worst costs the search a needless run. It must never add one.
 */
export type Stamp = readonly number[];

export function firstStamp(ranks: number): Stamp {
  return new Array(ranks + 1).fill(0);
}

export function joined(a: Stamp, b: Stamp): Stamp {
  if (a === b) return a;
  const both = a.slice();
  for (let i = 0; i < b.length; i++) if (b[i] > both[i]) both[i] = b[i];
  return both;
}

export function withEntry(stamp: Stamp, index: number, value: number): Stamp {
  const changed = stamp.slice();
  changed[index] = value;
  return changed;
}
