import { grown } from "../support/grow.ts";
import type { ClockEvent } from "./clock.ts";
import { column } from "./columns.ts";
import { NOT_QUEUED } from "./event-queue.ts";
import { NONE } from "./heap.ts";
import type { Usages } from "./resources.ts";

/** What a flow asks of the resources. */
export interface Demand {
  /** From `first` on, `count` pairs of a resource and a weight: it takes `weight × rate` of each. None appears twice. */
  readonly uses: Float64Array;
  readonly first: number;
  readonly count: number;
  /** Rates on a full resource are proportional to this: the inverse of SimGrid's penalty. */
  readonly share: number;
  /** The highest rate that it can have. */
  readonly bound: number;
}

/** An amount of work that advances at the rate `level × share`, and fires when none remains. Reuse it: its row stays. */
export abstract class Flow implements ClockEvent {
  position: number = NOT_QUEUED;
  readonly row: number;

  constructor(flows: Flows) {
    this.row = flows.create(this);
  }

  abstract fire(): void;
}

/** The state of all flows, by row. */
export class Flows {
  readonly handles: Flow[] = [];
  share: Float64Array;
  /** In a pool, this is the pool's ceiling, which is what its resources must keep free for it. */
  level: Float64Array;
  /** The level at which it meets its bound. */
  topLevel: Float64Array;
  /** Work left at `updatedAt`. */
  remaining: Float64Array;
  updatedAt: Float64Array;
  /** Its usages are those from `firstUsage` up to `endUsage`; it owns those up to `endOwned`. */
  firstUsage: Int32Array;
  endUsage: Int32Array;
  private endOwned: Int32Array;
  /** Its usage of the resource that holds it back; NONE when only its bound does. */
  heldBy: Int32Array;
  pooled: Uint8Array;
  private readonly usages: Usages;

  constructor(usages: Usages, rows: number) {
    this.usages = usages;
    this.share = column(Float64Array, rows);
    this.level = column(Float64Array, rows);
    this.topLevel = column(Float64Array, rows);
    this.remaining = column(Float64Array, rows);
    this.updatedAt = column(Float64Array, rows);
    this.firstUsage = column(Int32Array, rows);
    this.endUsage = column(Int32Array, rows);
    this.endOwned = column(Int32Array, rows);
    this.heldBy = column(Int32Array, rows);
    this.pooled = column(Uint8Array, rows);
  }

  create(handle: Flow): number {
    const row = this.handles.push(handle) - 1;
    this.reserve(row + 1);
    this.heldBy[row] = NONE;
    return row;
  }

  /** Sets what a flow that is not in the solver will ask for. */
  prepare(row: number, { uses, first, count, share, bound }: Demand): void {
    const { usages } = this;
    if (this.firstUsage[row] + count > this.endOwned[row]) {
      // Doubling bounds what a flow wastes as its routes grow.
      const owned = Math.max(count, 2 * (this.endOwned[row] - this.firstUsage[row]));
      this.firstUsage[row] = usages.create(row, owned);
      this.endOwned[row] = this.firstUsage[row] + owned;
    }
    let usage = this.firstUsage[row];
    for (let at = first; at < first + 2 * count; at += 2, usage++) {
      usages.resource[usage] = uses[at];
      usages.pressure[usage] = uses[at + 1] * share;
    }
    this.endUsage[row] = usage;
    this.share[row] = share;
    this.topLevel[row] = bound / share;
  }

  rateOf(row: number): number {
    return this.level[row] * this.share[row];
  }

  /** Takes off the work done so far. Not for a flow in a pool. */
  catchUp(row: number, now: number): void {
    const left = this.remaining[row] - this.rateOf(row) * (now - this.updatedAt[row]);
    this.remaining[row] = Math.max(left, 0);
    this.updatedAt[row] = now;
  }

  finishTime(row: number): number {
    const remaining = this.remaining[row];
    return this.updatedAt[row] + (remaining === 0 ? 0 : remaining / this.rateOf(row));
  }

  private reserve(count: number): void {
    if (count <= this.share.length) return;
    this.share = grown(this.share, count);
    this.level = grown(this.level, count);
    this.topLevel = grown(this.topLevel, count);
    this.remaining = grown(this.remaining, count);
    this.updatedAt = grown(this.updatedAt, count);
    this.firstUsage = grown(this.firstUsage, count);
    this.endUsage = grown(this.endUsage, count);
    this.endOwned = grown(this.endOwned, count);
    this.heldBy = grown(this.heldBy, count);
    this.pooled = grown(this.pooled, count);
  }
}
