import type { Point } from "../points.ts";
import type { TieBreak } from "./path-tree.ts";
import { ShortestPathZone } from "./shortest-path.ts";

/** Of equally short paths the first found stays, with members taken in the order in which routes first name them. */
export class DijkstraZone extends ShortestPathZone {
  readonly routing: string = "Dijkstra";

  protected vertexOrder(): Iterable<Point> {
    return new Set(this.hops.all.flatMap(({ from, to }) => [from, to]));
  }

  protected tieBreak(): TieBreak {
    return (): boolean => false;
  }
}
