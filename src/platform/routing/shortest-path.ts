import type { Point } from "../points.ts";
import type { Hop } from "./hops.ts";
import { type Edge, type Graph, NO_EDGE, type PathTree, shortestPaths, type TieBreak } from "./path-tree.ts";
import { Zone } from "./zone.ts";

/** The entries of all kept trees of a zone: 128 MB. */
const MAX_CACHED_ENTRIES = 32e6;

interface MemberGraph extends Graph {
  readonly vertices: ReadonlyMap<Point, number>;
}

/** Chains declared routes into the path with the fewest links. Paths from a member are found when it first sends. */
export abstract class ShortestPathZone extends Zone {
  private graph: MemberGraph | undefined;
  private readonly trees: Map<number, PathTree> = new Map();

  /** The members in the order that numbers them, on which ties depend. */
  protected abstract vertexOrder(): Iterable<Point>;

  protected abstract tieBreak(graph: Graph): TieBreak;

  cross(from: Point, to: Point, source: Point, destination: Point, links: number[]): number {
    if (from === to) return this.loop(from, links);
    const path = this.pathBackward(from, to);
    if (!path) throw this.missing(from, to, "Declare routes that lead from one to the other.");
    let latency = 0;
    let position = source;
    for (let i = path.length - 1; i >= 0; i--) {
      latency += this.follow(path[i], position, i === 0 ? destination : path[i].entry, links);
      position = path[i].entry;
    }
    return latency;
  }

  private pathBackward(from: Point, to: Point): Hop[] | undefined {
    this.graph ??= this.buildGraph();
    const { vertices, edges, outgoing } = this.graph;
    const start = vertices.get(from);
    let vertex = vertices.get(to);
    if (start === undefined || vertex === undefined) return undefined;
    // Hosts with one way out share the tree of the switch that it leads to.
    const onlyExit = outgoing[start].length === 1 ? edges[outgoing[start][0]] : undefined;
    const root = onlyExit?.head ?? start;
    const tree = this.treeFrom(root, this.graph);
    const path: Hop[] = [];
    while (vertex !== root) {
      if (tree[vertex] === NO_EDGE) return undefined;
      const edge: Edge = edges[tree[vertex]];
      path.push(edge.hop);
      vertex = edge.tail;
    }
    if (onlyExit) path.push(onlyExit.hop);
    return path;
  }

  private treeFrom(root: number, graph: Graph): PathTree {
    let tree = this.trees.get(root);
    if (!tree) {
      if (this.trees.size * graph.outgoing.length > MAX_CACHED_ENTRIES) this.trees.clear();
      tree = shortestPaths(graph, root, this.tieBreak(graph));
      this.trees.set(root, tree);
    }
    return tree;
  }

  private buildGraph(): MemberGraph {
    const vertices = new Map([...this.vertexOrder()].map((member, vertex) => [member, vertex]));
    const edges = this.hops.all
      .filter((hop) => hop.from !== hop.to)
      .map((hop): Edge => ({ tail: vertices.get(hop.from) as number, head: vertices.get(hop.to) as number, hop }));
    const outgoing = Array.from(vertices, (): number[] => []);
    for (const [index, { tail }] of edges.entries()) outgoing[tail].push(index);
    return { vertices, edges, outgoing };
  }
}
