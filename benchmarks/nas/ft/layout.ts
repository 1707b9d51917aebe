import { type Comm, world } from "smpi";

/** One rank's part of the grid, along x, y and z. Its arrays always hold x fastest and z slowest. */
export interface Box {
  readonly first: readonly number[];
  readonly count: readonly number[];
}

/** A transform along an axis needs that axis whole on each rank, so the grid is cut three ways in turn. */
export interface Layout {
  /** The points that each rank holds. */
  readonly points: number;
  /** `boxes[axis]` has that axis whole. */
  readonly boxes: readonly Box[];
  /** `teams[axis]` are the ranks that trade points to get from `boxes[axis]` to the next, or back. */
  readonly teams: readonly Comm[];
  /** Where a forward transform starts, and where it ends. */
  readonly space: Box;
  readonly frequencies: Box;
}

function boxOf(size: readonly number[], parts: readonly number[], part: readonly number[]): Box {
  const count = size.map((points, axis) => points / parts[axis]);
  return { first: count.map((points, axis) => points * part[axis]), count };
}

/** Slabs while every rank can have a plane of z, and pencils beyond that. */
export async function createLayout(size: readonly number[]): Promise<Layout> {
  const [nx, ny, nz] = size;
  const p1 = world.size > nz ? nz : 1;
  const p2 = world.size / p1;
  const [c1, c2] = [Math.floor(world.rank / p2), world.rank % p2];
  const sameC1 = (await world.split(c1, c2)) as Comm;
  const sameC2 = (await world.split(c2, c1)) as Comm;
  const boxes = [
    boxOf(size, [1, p1, p2], [0, c1, c2]),
    boxOf(size, [p1, 1, p2], [c1, 0, c2]),
    boxOf(size, [p1, p2, 1], [c1, c2, 0]),
  ];
  return {
    points: (nx * ny * nz) / world.size,
    boxes,
    teams: [sameC2, sameC1],
    space: boxes[0],
    frequencies: boxes[2],
  };
}

/** The distance in a complex array between neighbours along `axis`, in reals. */
export function strideOf({ count }: Box, axis: number): number {
  return count.slice(0, axis).reduce((product, points) => product * points, 2);
}
