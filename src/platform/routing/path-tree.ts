import type { Hop } from "./hops.ts";

export interface Edge {
  readonly tail: number;
  readonly head: number;
  readonly hop: Hop;
}

/** Vertices are numbered from 0. */
export interface Graph {
  readonly edges: readonly Edge[];
  /** For each vertex, the indices of the edges that leave it. */
  readonly outgoing: readonly (readonly number[])[];
}

/** For each vertex, the index of the edge by which the path from the root arrives. */
export type PathTree = Int32Array;

export const NO_EDGE = -1;

/** Whether a path through `challenger` replaces an equally short one through `holder`. Both are settled in `tree`. */
export type TieBreak = (challenger: number, holder: number, tree: PathTree, costs: Float64Array) => boolean;

/**
 * Dijkstra's search, where an edge costs its number of links. Costs are small whole numbers, so a bucket for each
 * replaces the heap. Vertices of equal cost are settled in ascending order.
 */
export function shortestPaths({ edges, outgoing }: Graph, root: number, replaces: TieBreak): PathTree {
  const tree = new Int32Array(outgoing.length).fill(NO_EDGE);
  const costs = new Float64Array(outgoing.length).fill(Number.POSITIVE_INFINITY);
  const buckets: (number[] | undefined)[] = [[root]];
  costs[root] = 0;
  for (let cost = 0; cost < buckets.length; cost++) {
    for (const tail of buckets[cost]?.sort((a, b) => a - b) ?? []) {
      if (costs[tail] < cost) continue;
      for (const edge of outgoing[tail]) {
        const { head, hop } = edges[edge];
        const reach = cost + hop.links.length;
        if (reach < costs[head]) {
          costs[head] = reach;
          tree[head] = edge;
          buckets[reach] ??= [];
          buckets[reach].push(head);
        } else if (reach === costs[head] && replaces(tail, edges[tree[head]].tail, tree, costs)) tree[head] = edge;
      }
    }
  }
  return tree;
}
