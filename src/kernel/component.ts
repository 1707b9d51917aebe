import type { Flow, Resource, Usage } from "./flow.ts";
import type { Pool } from "./pool.ts";

/** In place of a count of unfrozen flows: the resource is a bottleneck. */
const FULL = -1;

/**
 * Flows that are coupled through contended resources, and their weighted max-min rates.
 *
 * Every flow's rate is `level × share`, for a level that rises from 0. A flow freezes at its bound, or when one of its
 * resources is full. A resource with `spare` capacity left by frozen flows, and a sum `weight` of weight × share over
 * the others, is full at level `spare / weight`. Freezing a flow below that level only raises it, so taking resources
 * in the order of their levels gives each its final level in one pass.
 *
 * One instance is refilled for every solve, so that solving allocates nothing.
 */
export class Component {
  readonly flows: Flow[] = [];
  flowCount: number = 0;
  readonly resources: Resource[] = [];
  resourceCount: number = 0;
  /** Numbers the components; flows and resources note the last one that they were in. */
  visit: number = 0;

  // By a resource's index.
  private spare: Float64Array = new Float64Array(0);
  private weight: Float64Array = new Float64Array(0);
  /** Flows not yet frozen, a pool counting as one. */
  private unfrozen: Int32Array = new Int32Array(0);
  /** The level at which it was full, or Infinity. While solving, a lower bound of that. */
  private levels: Float64Array = new Float64Array(0);
  /** Indices, as a heap by level. */
  private heap: Int32Array = new Int32Array(0);
  private unfrozenInAll: number = 0;

  clear(): void {
    this.visit++;
    this.flowCount = 0;
    this.resourceCount = 0;
    this.unfrozenInAll = 0;
  }

  addResource(resource: Resource): void {
    resource.visit = this.visit;
    resource.index = this.resourceCount;
    this.resources[this.resourceCount++] = resource;
  }

  addFlow(flow: Flow): void {
    flow.visit = this.visit;
    flow.frozen = false;
    this.flows[this.flowCount++] = flow;
    this.unfrozenInAll++;
    for (let usage = flow.usages; usage; usage = usage.sibling) {
      const { resource } = usage;
      if (resource.visit !== this.visit && resource.contended) this.addResource(resource);
    }
  }

  /** Adds all that is coupled to what has been added, and gives every flow in it its rate from `now` on. */
  solve(now: number): void {
    for (let index = 0; index < this.resourceCount; index++) this.explore(index);
    if (this.resourceCount === 0) this.freeze(this.flows[0], this.flows[0].bound, now);
    else this.fill(now);
  }

  /** The level at which a resource of this component is full, or Infinity. */
  levelOf(resource: Resource): number {
    return this.unfrozen[resource.index] === FULL ? this.levels[resource.index] : Number.POSITIVE_INFINITY;
  }

  private explore(index: number): void {
    if (index === this.heap.length) this.grow();
    const resource = this.resources[index];
    let weight = 0;
    let count = 0;
    for (let usage = resource.first; usage; usage = usage.next) {
      const { flow } = usage;
      if (flow.pooledBy) this.takeFromPool(flow.pooledBy, index);
      if (flow.visit !== this.visit) this.addFlow(flow);
      weight += usage.weight * flow.share;
      count++;
    }
    if (resource.pool && resource.pool.weight > 0) {
      weight += resource.pool.weight;
      count++;
      this.unfrozenInAll++;
    }
    this.spare[index] = resource.capacity;
    this.weight[index] = weight;
    this.unfrozen[index] = count;
    this.levels[index] = weight > 0 ? resource.capacity / weight : Number.POSITIVE_INFINITY;
    this.heap[index] = index;
  }

  /** The flow has a second contended resource now. Its weight on the first stays the same. */
  private takeFromPool({ flow, resource }: Usage, exploring: number): void {
    const pool = resource.pool as Pool;
    pool.release(flow);
    if (resource.visit !== this.visit || resource.index > exploring) return;
    // The pool has been counted already: its last member takes its place in the count.
    if (pool.weight > 0) this.unfrozen[resource.index]++;
    else this.unfrozenInAll--;
  }

  private fill(now: number): void {
    const { heap, levels, unfrozen } = this;
    let size = this.resourceCount;
    for (let position = (size >> 1) - 1; position >= 0; position--) this.siftDown(position, size);
    while (this.unfrozenInAll > 0 && size > 0) {
      const index = heap[0];
      // Levels never fall; rounding in a nearly empty `spare` must not say otherwise.
      const level = Math.max(this.currentLevel(index), levels[index]);
      if (unfrozen[index] > 0 && level > levels[index]) levels[index] = level;
      else if (unfrozen[index] === 0 || this.saturate(index, level, now)) heap[0] = heap[--size];
      if (this.unfrozenInAll > 0) this.siftDown(0, size);
    }
  }

  private currentLevel(index: number): number {
    const weight = this.weight[index];
    return weight > 0 ? Math.max(0, this.spare[index]) / weight : Number.POSITIVE_INFINITY;
  }

  /** Freezes a resource's flows at its level; or, giving false, only those whose bounds come first. */
  private saturate(index: number, level: number, now: number): boolean {
    const resource = this.resources[index];
    const before = this.unfrozenInAll;
    for (let usage = resource.first; usage; usage = usage.next) {
      const { flow } = usage;
      if (!flow.frozen && flow.bound < level * flow.share) this.freeze(flow, flow.bound, now);
    }
    if (this.unfrozenInAll < before) return false;
    for (let usage = resource.first; usage; usage = usage.next) {
      if (!usage.flow.frozen) this.freeze(usage.flow, level * usage.flow.share, now);
    }
    // All that can be left is the pool.
    this.unfrozenInAll -= this.unfrozen[index];
    this.levels[index] = level;
    this.unfrozen[index] = FULL;
    return true;
  }

  private freeze(flow: Flow, rate: number, now: number): void {
    flow.frozen = true;
    if (rate !== flow.rate) flow.changeRate(rate, now);
    this.unfrozenInAll--;
    for (let usage = flow.usages; usage; usage = usage.sibling) {
      if (usage.resource.visit !== this.visit) continue;
      const { index } = usage.resource;
      this.spare[index] -= usage.weight * rate;
      this.weight[index] -= usage.weight * flow.share;
      this.unfrozen[index]--;
    }
  }

  private siftDown(start: number, size: number): void {
    const { heap, levels } = this;
    const index = heap[start];
    let hole = start;
    for (let child = 2 * hole + 1; child < size; child = 2 * hole + 1) {
      if (child + 1 < size && levels[heap[child + 1]] < levels[heap[child]]) child++;
      if (levels[heap[child]] >= levels[index]) break;
      heap[hole] = heap[child];
      hole = child;
    }
    heap[hole] = index;
  }

  private grow(): void {
    const length = Math.max(64, 2 * this.heap.length);
    this.spare = copyInto(new Float64Array(length), this.spare);
    this.weight = copyInto(new Float64Array(length), this.weight);
    this.levels = copyInto(new Float64Array(length), this.levels);
    this.unfrozen = copyInto(new Int32Array(length), this.unfrozen);
    this.heap = copyInto(new Int32Array(length), this.heap);
  }
}

function copyInto<T extends Float64Array | Int32Array>(target: T, source: T): T {
  target.set(source);
  return target;
}
