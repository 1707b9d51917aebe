import type { ClockEvent } from "./clock.ts";
import { NOT_QUEUED } from "./event-queue.ts";
import type { Pool } from "./pool.ts";

/** Rounding in a running sum must not make a resource that is exactly full look overbooked. */
const SLACK = 1 + 1e-11;

/** A capacity that flows share: a link's bytes a second, or a host's flops a second. */
export class Resource {
  capacity: number;
  /** The most that its flows could take together: the sum of weight × limit. */
  demand: number = 0;
  flowCount: number = 0;
  /** The usages of its flows, oldest first, less those in its own pool. */
  first: Usage | undefined = undefined;
  last: Usage | undefined = undefined;
  pool: Pool | undefined = undefined;
  /** How many solves in a row have found it crowded. */
  crowdedSolves: number = 0;
  /** Whether it waits to be solved again. */
  changed: boolean = false;
  /** The number of the last component that held it, and its index there. */
  visit: number = 0;
  index: number = 0;

  constructor(capacity: number) {
    this.capacity = capacity;
  }

  /** Only a contended resource can slow a flow down, so only it couples flows to each other. */
  get contended(): boolean {
    return this.demand > this.capacity * SLACK || this.pool !== undefined;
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

/** An amount of work that advances at whatever rate the solver gives it. It fires when none remains. */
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
  /** The highest rate that it can have while the ceilings of its resources hold. */
  limit: number = 0;
  rate: number = 0;
  updatedAt: number = 0;
  /** Its usage of the resource whose pool it is in. */
  pooledBy: Usage | undefined = undefined;
  visit: number = 0;
  frozen: boolean = false;

  abstract fire(): void;

  /** Takes off the work done at the old rate, and goes on at a new one. */
  changeRate(rate: number, now: number): void {
    this.remaining = Math.max(0, this.remaining - this.rate * (now - this.updatedAt));
    this.updatedAt = now;
    this.rate = rate;
  }

  get finishTime(): number {
    return this.remaining === 0 ? this.updatedAt : this.updatedAt + this.remaining / this.rate;
  }
}
