import type { Point } from "../points.ts";
import type { Graph, TieBreak } from "./path-tree.ts";
import { ShortestPathZone } from "./shortest-path.ts";

/**
 * The paths of Floyd-Warshall, without its cubic time. That algorithm admits intermediate vertices in the order of
 * their declaration and keeps the first shortest path, so of two such paths it keeps the one without the
 * last-declared vertex in which they differ.
 */
export class FloydZone extends ShortestPathZone {
  readonly routing: string = "Floyd";

  protected vertexOrder(): Iterable<Point> {
    return this.members;
  }

  protected tieBreak({ edges }: Graph): TieBreak {
    return (challenger: number, holder: number, tree: Int32Array, costs: Float64Array): boolean => {
      let challengerLast = -1;
      let holderLast = -1;
      // Walk both paths back to where they part.
      for (let a = challenger, b = holder; a !== b; ) {
        if (costs[a] >= costs[b]) {
          challengerLast = Math.max(challengerLast, a);
          a = edges[tree[a]].tail;
        } else {
          holderLast = Math.max(holderLast, b);
          b = edges[tree[b]].tail;
        }
      }
      return challengerLast < holderLast;
    };
  }
}
