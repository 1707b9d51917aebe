import type { ts as Ts } from "ts-morph";
import { ts } from "../compiler.ts";
import { descendants } from "../syntax.ts";
import type { Effect, Flow, Routine, Steering, Write } from "./flow.ts";
import type { Cell } from "./graph.ts";
import { ownerOf } from "./variables.ts";

export function isWithin(node: Ts.Node, outer: Ts.Node): boolean {
  return outer.pos <= node.pos && node.end <= outer.end;
}

/** A write, and a place that it may steer. */
export interface Consequence {
  readonly write: Write;
  readonly steering: Steering;
}

/** A loop's body with all that it may call: the code that does not run when the body is skipped. */
export class Region {
  readonly nodes: Set<Ts.Node> = new Set();
  private readonly flow: Flow;
  private readonly body: Ts.Node;
  /** The routines that run nowhere else. */
  private readonly exclusive: Set<Routine> = new Set();

  constructor(flow: Flow, body: Ts.Node) {
    this.flow = flow;
    this.body = body;
    for (const node of descendants(body)) this.nodes.add(node);
    // Iterating over a set also visits what is added meanwhile.
    for (const node of this.nodes) for (const routine of flow.callees.get(node) ?? []) this.include(routine);
    for (let known = -1; known !== this.exclusive.size; ) {
      known = this.exclusive.size;
      for (const routine of this.exclusive) {
        const isShared = routine.hasUnknownCallers || [...routine.callers].some((caller) => !this.owns(caller));
        if (isShared) this.exclusive.delete(routine);
      }
    }
  }

  get effects(): Effect[] {
    return this.flow.effects.filter(({ node }) => this.nodes.has(node));
  }

  /** Whether the node runs only as part of the body. */
  owns(node: Ts.Node): boolean {
    if (isWithin(node, this.body)) return true;
    const owner = ownerOf(node);
    return owner !== undefined && (this.exclusive.has(this.flow.routineOf(owner)) || this.owns(owner));
  }

  /** The writes whose effect outlasts the body. */
  get results(): Write[] {
    return this.flow.writes.filter((write) => this.nodes.has(write.node) && !this.isTemporary(write));
  }

  /**
   * What the body's results may steer, nearest first. A branch or an index in the body itself is left out, as it can
   * change only those same results.
   */
  consequences(): Consequence[] {
    const causes = new Map<Cell, Write>(this.results.toReversed().map((write) => [write.cell, write]));
    for (const [cell, write] of causes) {
      for (const next of [...cell.copies, ...cell.influences]) if (!causes.has(next)) causes.set(next, write);
    }
    const distances = new Map([...causes.keys()].map((cell, index) => [cell, index]));
    const distance = ({ cell, node }: Steering): number => (node ? (distances.get(cell) as number) : causes.size);
    return this.flow.steerings
      .filter(({ cell, node, use }) => causes.has(cell) && (use === "a loop bound" || !node || !this.owns(node)))
      .sort((a, b) => distance(a) - distance(b))
      .map((steering) => ({ write: causes.get(steering.cell) as Write, steering }));
  }

  private include(routine: Routine): void {
    if (this.exclusive.has(routine)) return;
    this.exclusive.add(routine);
    const { node } = routine;
    const parts = ts.isClassLike(node)
      ? [...(node.heritageClauses ?? []), ...node.members.filter((member) => !ts.isMethodDeclaration(member))]
      : [node];
    for (const part of parts.flatMap(descendants))
      if (part !== (node as Ts.NamedDeclaration).name) this.nodes.add(part);
  }

  /** What the body makes for itself can only get out through another write. */
  private isTemporary({ node, variable, thing }: Write): boolean {
    if (thing) return this.owns(thing.origin as Ts.Node);
    if (!variable) return false;
    if (variable.uses.every((use) => this.owns(use))) return true;
    return !isWithin(node, this.body) && ownerOf(node) !== undefined && ownerOf(node) === ownerOf(variable.declaration);
  }
}
