import type { Point } from "../points.ts";
import { Zone } from "./zone.ts";

/** Every route is declared. */
export class FullZone extends Zone {
  readonly routing: string = "Full";

  cross(from: Point, to: Point, source: Point, destination: Point, links: number[]): number {
    if (from === to) return this.loop(from, links);
    const hop = this.hops.get(from, to);
    if (hop) return this.follow(hop, source, destination, links);
    const fix = this.hops.get(to, from)
      ? 'Only the other way is declared: add this one, or remove symmetrical="NO".'
      : 'Declare a route between them, or use routing="Floyd" to chain the routes that there are.';
    throw this.missing(from, to, fix);
  }
}
