import type { Point } from "../points.ts";

/** One declared route, in one direction. */
export interface Hop {
  readonly from: Point;
  readonly to: Point;
  /** Where the links start: `from` itself, or its gateway if it is a zone. */
  readonly exit: Point;
  /** Where the links end: `to` itself, or its gateway. */
  readonly entry: Point;
  readonly links: readonly number[];
}

/** Hops by their two ends. */
export class HopTable {
  /** In the order of their declaration. */
  readonly all: Hop[] = [];
  private readonly byEnds: Map<Point, Map<Point, Hop>> = new Map();

  get(from: Point, to: Point): Hop | undefined {
    return this.byEnds.get(from)?.get(to);
  }

  add(hop: Hop): void {
    this.byEnds.set(hop.from, (this.byEnds.get(hop.from) ?? new Map()).set(hop.to, hop));
    this.all.push(hop);
  }
}
