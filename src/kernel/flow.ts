import type { ClockEvent } from "./clock.ts";
import { NOT_QUEUED, type Queued } from "./event-queue.ts";
import type { Pool } from "./pool.ts";

/** Levels and loads within this factor of each other differ only by rounding. */
export const ROUNDING: number = 1 + 1e-11;

/** A capacity that flows share: a link's bytes a second, or a host's flops a second. */
export class Resource implements Queued {
  capacity: number;
  /** The sum of weight × share × level over its flows. */
  load: number = 0;
  /** The level at which it holds flows back, or Infinity if it holds none. */
  level: number = Number.POSITIVE_INFINITY;
  /** The usages of its flows, oldest first, less those in its own pool. */
  first: Usage | undefined = undefined;
  last: Usage | undefined = undefined;
  pool: Pool | undefined = undefined;

  // The solver's own.
  position: number = NOT_QUEUED;
  suspect: boolean = false;
  /** The level that it should have, or NaN when its flows have changed since that was worked out. */
  target: number = Number.NaN;
  /** How many solves in a row have found it holding a crowd. */
  crowdedSolves: number = 0;

  constructor(capacity: number) {
    this.capacity = capacity;
  }

  /** Whether a change in its load matters: it is a bottleneck, or must become one. */
  get tight(): boolean {
    return this.level < Number.POSITIVE_INFINITY || this.load > this.capacity * ROUNDING;
  }

  link(usage: Usage): void {
    const { last } = this;
    usage.previous = last;
    usage.next = undefined;
    if (last) last.next = usage;
    else this.first = usage;
    this.last = usage;
  }

  unlink({ previous, next }: Usage): void {
    if (previous) previous.next = next;
    else this.first = next;
    if (next) next.previous = previous;
    else this.last = previous;
  }
}

/** A flow takes `weight × rate` of a resource. */
export class Usage {
  readonly flow: Flow;
  resource: Resource;
  weight: number;
  /** The flow's next usage. */
  sibling: Usage | undefined = undefined;
  /** Neighbours on the resource. */
  previous: Usage | undefined = undefined;
  next: Usage | undefined = undefined;

  constructor(flow: Flow, resource: Resource, weight: number) {
    this.flow = flow;
    this.resource = resource;
    this.weight = weight;
  }
}

/** An amount of work that advances at the rate `level × share`. It fires when none remains. */
export abstract class Flow implements ClockEvent {
  position: number = NOT_QUEUED;
  /** At most one for each resource. */
  usages: Usage | undefined = undefined;
  /** Rates on a full resource are proportional to this: the inverse of SimGrid's penalty. */
  share: number = 1;
  /** The highest rate that it can have. */
  bound: number = 0;
  /** Work left at `updatedAt`. */
  remaining: number = 0;

  // The solver's own.
  /** In a pool, this is the pool's ceiling, which is what its resources must keep free for it. */
  level: number = 0;
  /** The level at which it meets its bound. */
  topLevel: number = 0;
  updatedAt: number = 0;
  /** Its usage of the resource that holds it back; undefined when only its bound does. */
  heldBy: Usage | undefined = undefined;
  pooled: boolean = false;

  abstract fire(): void;

  /** Takes off the work done so far. Not for a flow in a pool. */
  catchUp(now: number): void {
    this.remaining = Math.max(0, this.remaining - this.level * this.share * (now - this.updatedAt));
    this.updatedAt = now;
  }

  get finishTime(): number {
    return this.remaining === 0 ? this.updatedAt : this.updatedAt + this.remaining / (this.level * this.share);
  }
}
