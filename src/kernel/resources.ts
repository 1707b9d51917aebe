import { grown } from "../support/grow.ts";
import { column } from "./columns.ts";
import { NONE } from "./heap.ts";

/** Levels and loads within this factor of each other differ only by rounding. */
export const ROUNDING = 1.00000000001;

/**
 * Capacities that flows share: links' bytes a second, and hosts' flops a second. Like flows and usages, a resource is
 * an index into columns. A message visits a dozen of each, and as linked objects every visit would miss the cache.
 */
export class Resources {
  count: number = 0;
  capacity: Float64Array;
  /** The sum of pressure × level over its usages. */
  load: Float64Array;
  /** The level at which it holds flows back, or Infinity if it holds none. */
  level: Float64Array;
  /** The ends of the list of its usages, which is oldest first and leaves out those in its own pool. */
  first: Int32Array;
  last: Int32Array;

  // The solver's own.
  /** The level that it should have, or NaN when its flows have changed since that was worked out. */
  target: Float64Array;
  suspect: Uint8Array;
  /** How many repairs in a row have found it holding a crowd. */
  crowdedRepairs: Uint8Array;
  hasPool: Uint8Array;

  constructor(rows: number) {
    this.capacity = column(Float64Array, rows);
    this.load = column(Float64Array, rows);
    this.level = column(Float64Array, rows);
    this.first = column(Int32Array, rows);
    this.last = column(Int32Array, rows);
    this.target = column(Float64Array, rows);
    this.suspect = column(Uint8Array, rows);
    this.crowdedRepairs = column(Uint8Array, rows);
    this.hasPool = column(Uint8Array, rows);
  }

  create(capacity: number): number {
    const resource = this.count++;
    this.reserve(this.count);
    this.capacity[resource] = capacity;
    this.level[resource] = Number.POSITIVE_INFINITY;
    this.first[resource] = NONE;
    this.last[resource] = NONE;
    return resource;
  }

  private reserve(count: number): void {
    if (count <= this.capacity.length) return;
    this.capacity = grown(this.capacity, count);
    this.load = grown(this.load, count);
    this.level = grown(this.level, count);
    this.first = grown(this.first, count);
    this.last = grown(this.last, count);
    this.target = grown(this.target, count);
    this.suspect = grown(this.suspect, count);
    this.crowdedRepairs = grown(this.crowdedRepairs, count);
    this.hasPool = grown(this.hasPool, count);
  }

  /** Whether a change in its load matters: it is a bottleneck, or must become one. */
  isTight(resource: number): boolean {
    return this.level[resource] < Number.POSITIVE_INFINITY || this.load[resource] > this.capacity[resource] * ROUNDING;
  }
}

/** Each says that a flow takes `pressure × level` of a resource. A flow's usages are consecutive. */
export class Usages {
  count: number = 0;
  flow: Int32Array;
  resource: Int32Array;
  /** The flow's weight on the resource, times its share. */
  pressure: Float64Array;
  /** Neighbours in the resource's list. */
  previous: Int32Array;
  next: Int32Array;
  private readonly resources: Resources;

  constructor(resources: Resources, rows: number) {
    this.resources = resources;
    this.flow = column(Int32Array, rows);
    this.resource = column(Int32Array, rows);
    this.pressure = column(Float64Array, rows);
    this.previous = column(Int32Array, rows);
    this.next = column(Int32Array, rows);
  }

  /** Gives the first of `count` new usages. */
  create(flow: number, count: number): number {
    const first = this.count;
    this.count += count;
    this.reserve(this.count);
    this.flow.fill(flow, first, this.count);
    return first;
  }

  private reserve(count: number): void {
    if (count <= this.flow.length) return;
    this.flow = grown(this.flow, count);
    this.resource = grown(this.resource, count);
    this.pressure = grown(this.pressure, count);
    this.previous = grown(this.previous, count);
    this.next = grown(this.next, count);
  }

  link(usage: number): void {
    const { resources } = this;
    const resource = this.resource[usage];
    const last = resources.last[resource];
    this.previous[usage] = last;
    this.next[usage] = NONE;
    if (last === NONE) resources.first[resource] = usage;
    else this.next[last] = usage;
    resources.last[resource] = usage;
  }

  unlink(usage: number): void {
    const resource = this.resource[usage];
    const previous = this.previous[usage];
    const next = this.next[usage];
    if (previous === NONE) this.resources.first[resource] = next;
    else this.next[previous] = next;
    if (next === NONE) this.resources.last[resource] = previous;
    else this.previous[next] = previous;
  }
}
