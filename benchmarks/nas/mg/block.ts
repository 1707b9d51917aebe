import type { Comm } from "smpi";

/** One rank's share of a level, along x, y or z. */
export interface Axis {
  /** The first point that it owns, and how many. A coarse level has fewer points than ranks, and leaves some none. */
  readonly first: number;
  readonly count: number;
  /** The nearest ranks that own a point, around the periodic cube. */
  readonly below: number;
  readonly above: number;
  /** Whether no rank owns more than one point, so that half of the owners own none on the next coarser level. */
  readonly thinsOut: boolean;
}

/** One rank's share of a level. Its arrays hold the owned points, x fastest, inside a layer of ghost points. */
export interface Block {
  readonly axes: readonly Axis[];
  /** The distance in the arrays between neighbours along y, and along z. */
  readonly row: number;
  readonly plane: number;
  readonly length: number;
  readonly isEmpty: boolean;
}

/** Ranks along x, y and z: as near to a cube as powers of two allow. */
function rankGrid(size: number): number[] {
  const bits = Math.log2(size);
  const xBits = Math.floor(bits / 3);
  const yBits = Math.floor((bits - xBits) / 2);
  return [2 ** xBits, 2 ** yBits, 2 ** (bits - xBits - yBits)];
}

/** `rankStride` is the difference between the ranks that are neighbours on this axis. */
function axisOf(rank: number, ranks: number, rankStride: number, points: number): Axis {
  const coordinate = Math.floor(rank / rankStride) % ranks;
  const first = Math.floor((coordinate * points) / ranks);
  const step = Math.max(1, ranks / points);
  const neighbour = (offset: number): number => rank + (((coordinate + offset) % ranks) - coordinate) * rankStride;
  return {
    first,
    count: Math.floor(((coordinate + 1) * points) / ranks) - first,
    below: neighbour(ranks - step),
    above: neighbour(step),
    thinsOut: points <= ranks,
  };
}

/** This rank's block of the level with `side` points a side. */
export function blockOf({ rank, size }: Comm, side: number): Block {
  const [px, py, pz] = rankGrid(size);
  const axes = [axisOf(rank, px, 1, side), axisOf(rank, py, px, side), axisOf(rank, pz, px * py, side)];
  const [x, y, z] = axes.map(({ count }) => count + 2);
  return { axes, row: x, plane: x * y, length: x * y * z, isEmpty: axes.some(({ count }) => count === 0) };
}
