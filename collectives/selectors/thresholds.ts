import type { CallShape } from "../listing.ts";

/** Each key is the least quantity to which its value applies. The first key must be 0. */
export type Thresholds<T> = Readonly<Record<number, T>>;

function lookup<T>(thresholds: Thresholds<T>): (quantity: number) => T {
  // Integer keys are always listed in ascending order.
  const bounds = Object.keys(thresholds).map(Number);
  const values = Object.values(thresholds);
  return (quantity) => {
    let i = 0;
    while (i + 1 < bounds.length && bounds[i + 1] <= quantity) i++;
    return values[i];
  };
}

/** A rule from a table: by the number of ranks, and then, where that does not settle it, by bytes. */
export function byRanksAndBytes<Name extends string>(
  table: Thresholds<Name | Thresholds<Name>>,
): (call: CallShape) => Name {
  const rows = Object.entries(table).map(([ranks, row]) => [ranks, lookup(typeof row === "string" ? { 0: row } : row)]);
  const rowFor = lookup<(bytes: number) => Name>(Object.fromEntries(rows));
  return ({ size, bytes }) => rowFor(size)(bytes);
}
