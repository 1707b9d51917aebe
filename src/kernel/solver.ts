import type { Clock } from "./clock.ts";
import type { Room } from "./columns.ts";
import type { Flow } from "./flows.ts";
import { Heap, NONE } from "./heap.ts";
import { Pool } from "./pool.ts";
import { ROUNDING } from "./resources.ts";
import { System } from "./system.ts";

/** A bottleneck gets a pool once it holds this many flows. */
const CROWD = 24;
/** ...and has done so for this many repairs: flows that start and end together gain nothing from a pool. */
const LASTING_REPAIRS = 4;
/** A ceiling stands this far above the level, so that moving it, which visits every member, is rare. */
const HEADROOM = 1.5;
/** A ceiling far above the level does no harm until it keeps this share of a crowd out of the pool. */
const MOST_OUTSIDERS = 1 / 6;

/**
 * Keeps the flows' rates at the weighted max-min solution, and their ends on the clock.
 *
 * A flow's rate is `level × share`. The rates are the max-min solution exactly when no resource is overloaded, and each
 * flow is either at its bound or held by a full resource on which no flow has a higher level. The solver keeps that
 * certificate and repairs it locally. A change matters only to tight resources. Such a resource takes the level that
 * fills it, which changes some of its flows, which may matter to their other resources, and so on. A level depends only
 * on lower ones, so resources are repaired lowest first, as in Dijkstra's algorithm, and the repair ends where no level
 * moves. Most flows meet no tight resource, and need no repair at all.
 *
 * Of the flows that one resource holds, only the first to end has an alarm, since its end repairs that resource.
 */
export class Solver extends System {
  /** Told of every flow whose rate may have changed. It must not change the flows. */
  onRate: ((flow: Flow, rate: number) => void) | undefined = undefined;
  private readonly clock: Clock;
  private readonly crowd: number;
  /** Tight resources whose level may have moved by any amount. */
  private readonly suspects: number[] = [];
  /** Resources to repair, by the lowest level that their repair can affect. */
  private readonly queue: Heap = new Heap();
  /** Flows that began on a tight resource, and get their alarms once it is known what holds them. */
  private readonly newcomers: number[] = [];
  private newcomerCount: number = 0;
  private readonly pools: Map<number, Pool> = new Map();

  constructor(clock: Clock, room: Room, crowd: number = CROWD) {
    super(room);
    this.clock = clock;
    this.crowd = crowd;
  }

  /** Starts a flow that has been prepared, and whose remaining work is set. */
  add(flow: Flow): void {
    const { flows, usages, resources } = this;
    const { row } = flow;
    const first = flows.firstUsage[row];
    const end = flows.endUsage[row];
    let level = flows.topLevel[row];
    for (let usage = first; usage < end; usage++) {
      if (resources.level[usages.resource[usage]] >= level) continue;
      level = resources.level[usages.resource[usage]];
      flows.heldBy[row] = usage;
    }
    flows.level[row] = level;
    flows.updatedAt[row] = this.clock.now;
    let free = true;
    for (let usage = first; usage < end; usage++) {
      const resource = usages.resource[usage];
      usages.link(usage);
      resources.load[resource] += usages.pressure[usage] * level;
      if (!resources.isTight(resource)) continue;
      free = false;
      this.suspect(resource);
    }
    if (free) this.clock.schedule(flow, flows.finishTime(row));
    else if (flows.heldBy[row] === NONE) this.newcomers[this.newcomerCount++] = row;
    this.onRate?.(flow, flows.rateOf(row));
  }

  /** Takes out a flow that has ended, or stops one midway; its remaining work is then up to date. */
  remove(flow: Flow): void {
    const { flows, usages, resources } = this;
    const { row } = flow;
    if (flows.pooled[row]) this.poolHolding(row).release(row);
    else flows.catchUp(row, this.clock.now);
    this.clock.cancel(flow);
    for (let usage = flows.firstUsage[row], end = flows.endUsage[row]; usage < end; usage++) {
      const resource = usages.resource[usage];
      usages.unlink(usage);
      const bottleneck = resources.level[resource] < Number.POSITIVE_INFINITY;
      if (resources.first[resource] !== NONE || (bottleneck && resources.hasPool[resource])) {
        resources.load[resource] -= usages.pressure[usage] * flows.level[row];
        if (bottleneck) this.suspect(resource);
        continue;
      }
      resources.load[resource] = 0;
      if (!bottleneck) continue;
      resources.level[resource] = Number.POSITIVE_INFINITY;
      resources.crowdedRepairs[resource] = 0;
    }
    flows.level[row] = 0;
    flows.heldBy[row] = NONE;
    this.onRate?.(flow, 0);
  }

  setCapacity(resource: number, capacity: number): void {
    this.resources.capacity[resource] = capacity;
    this.suspect(resource);
  }

  /** Brings all rates up to date. Call it before time moves on. */
  settle(): void {
    if (this.suspects.length === 0) return;
    const { flows } = this;
    for (let resource = this.nextToRepair(); resource !== NONE; resource = this.nextToRepair()) this.repair(resource);
    for (let i = 0; i < this.newcomerCount; i++) {
      const row = this.newcomers[i];
      const atBound = flows.heldBy[row] === NONE && flows.level[row] > 0;
      if (atBound) this.clock.schedule(flows.handles[row], flows.finishTime(row));
    }
    this.newcomerCount = 0;
  }

  private suspect(resource: number): void {
    if (this.resources.suspect[resource]) return;
    this.resources.suspect[resource] = 1;
    this.suspects.push(resource);
  }

  private nextToRepair(): number {
    const { queue, suspects, resources } = this;
    while (suspects.length > 0) {
      const resource = suspects.pop() as number;
      resources.suspect[resource] = 0;
      if (!resources.isTight(resource)) continue;
      const reach = this.assess(resource);
      if (queue.has(resource)) queue.delete(resource);
      if (suspects.length === 0 && reach <= queue.firstKey) return resource;
      queue.add(resource, reach);
    }
    while (queue.size > 0) {
      const resource = queue.first;
      queue.delete(resource);
      if (!resources.isTight(resource)) continue;
      if (!Number.isNaN(resources.target[resource])) return resource;
      const reach = this.assess(resource);
      if (queue.has(resource)) queue.delete(resource);
      if (reach <= queue.firstKey) return resource;
      queue.add(resource, reach);
    }
    return NONE;
  }

  /** Works out the resource's target, and gives the lowest level that moving to it affects. */
  private assess(resource: number): number {
    const { resources } = this;
    if (this.pools.size > 0) this.unpoolFlowsOn(resource);
    const pool = this.poolOf(resource);
    let target = this.fillLevel(resource, pool !== undefined ? pool.pressure : 0);
    if (pool !== undefined && !this.suits(pool, target)) {
      this.dissolve(resource, pool);
      target = this.fillLevel(resource, 0);
    }
    resources.target[resource] = target;
    return Math.min(target, resources.level[resource]);
  }

  /** Moves a resource, and the flows that it holds or now must hold, to its target. */
  private repair(resource: number): void {
    const { clock, flows, usages, resources } = this;
    const level = resources.target[resource];
    resources.level[resource] = level;
    const pool = this.poolOf(resource) ?? this.poolIfCrowded(resource);
    let held = 0;
    let firstEnd = Number.POSITIVE_INFINITY;
    for (let usage = resources.first[resource]; usage !== NONE; usage = usages.next[usage]) {
      const row = usages.flow[usage];
      if (flows.heldBy[row] !== usage && flows.level[row] <= level * ROUNDING) continue;
      if (flows.topLevel[row] <= level) {
        flows.heldBy[row] = NONE;
        this.move(row, flows.topLevel[row], resource);
        clock.schedule(flows.handles[row], flows.finishTime(row));
        continue;
      }
      flows.heldBy[row] = usage;
      if (pool !== undefined && this.tryToPool(row, resource, pool)) continue;
      this.move(row, level, resource);
      firstEnd = Math.min(firstEnd, flows.finishTime(row));
      held++;
    }
    if (held > 0) this.scheduleFirst(resource, firstEnd + clock.precision);
    const repairs = Math.min(resources.crowdedRepairs[resource] + 1, LASTING_REPAIRS);
    resources.crowdedRepairs[resource] = held >= this.crowd ? repairs : 0;
    if (pool !== undefined) this.movePool(pool, level, held);
  }

  private scheduleFirst(resource: number, horizon: number): void {
    const { clock, flows, usages } = this;
    for (let usage = this.resources.first[resource]; usage !== NONE; usage = usages.next[usage]) {
      const row = usages.flow[usage];
      if (flows.heldBy[row] !== usage) continue;
      const time = flows.finishTime(row);
      if (time <= horizon) clock.schedule(flows.handles[row], time);
      else clock.cancel(flows.handles[row]);
    }
  }

  /** Changes the level of a flow that is in no pool. `cause` is the resource under repair, which knows already. */
  private move(row: number, level: number, cause: number): void {
    const { flows } = this;
    if (level <= flows.level[row] * ROUNDING && flows.level[row] <= level * ROUNDING) return;
    flows.catchUp(row, this.clock.now);
    this.account(row, level, cause);
    this.onRate?.(flows.handles[row], flows.rateOf(row));
  }

  private account(row: number, level: number, cause: number): void {
    const { flows, usages, resources, queue } = this;
    const change = level - flows.level[row];
    flows.level[row] = level;
    for (let usage = flows.firstUsage[row], end = flows.endUsage[row]; usage < end; usage++) {
      const resource = usages.resource[usage];
      resources.load[resource] += usages.pressure[usage] * change;
      if (resource === cause || !resources.isTight(resource)) continue;
      resources.target[resource] = Number.NaN;
      // Less load can only raise a level, so the present one says when to look.
      if (change > 0) this.suspect(resource);
      else if (!queue.has(resource)) queue.add(resource, resources.level[resource]);
    }
  }

  private poolOf(resource: number): Pool | undefined {
    return this.resources.hasPool[resource] ? this.pools.get(resource) : undefined;
  }

  private poolHolding(row: number): Pool {
    return this.pools.get(this.usages.resource[this.flows.heldBy[row]]) as Pool;
  }

  private poolIfCrowded(resource: number): Pool | undefined {
    const { crowdedRepairs, level, hasPool } = this.resources;
    const ceiling = level[resource] * HEADROOM;
    if (crowdedRepairs[resource] < LASTING_REPAIRS || ceiling === 0 || !Number.isFinite(ceiling)) return undefined;
    hasPool[resource] = 1;
    return this.pools.set(resource, new Pool(this.clock, this, ceiling)).get(resource);
  }

  private tryToPool(row: number, resource: number, pool: Pool): boolean {
    const { flows } = this;
    if (flows.topLevel[row] < pool.ceiling || !this.hasRoomElsewhere(flows.heldBy[row], pool.ceiling)) return false;
    flows.catchUp(row, this.clock.now);
    this.account(row, pool.ceiling, resource);
    pool.add(row);
    return true;
  }

  private suits({ ceiling, outsiders }: Pool, level: number): boolean {
    return level <= ceiling && (level * HEADROOM * HEADROOM >= ceiling || outsiders < MOST_OUTSIDERS * this.crowd);
  }

  private movePool(pool: Pool, level: number, outsiders: number): void {
    pool.outsiders = outsiders;
    pool.setLevel(level);
    pool.schedule();
    if (this.onRate !== undefined)
      for (const flow of pool.members()) this.onRate(flow, level * this.flows.share[flow.row]);
  }

  /** Other resources' pools keep more free here than their members take, and now the difference matters. */
  private unpoolFlowsOn(resource: number): void {
    const { flows, usages } = this;
    for (let usage = this.resources.first[resource]; usage !== NONE; usage = usages.next[usage]) {
      if (flows.pooled[usages.flow[usage]]) this.unpool(usages.flow[usage], NONE);
    }
  }

  /** Ends a pool whose ceiling no longer suits the level. If the crowd is still there, the repair starts another. */
  private dissolve(resource: number, pool: Pool): void {
    if (pool.size >= this.crowd) this.resources.crowdedRepairs[resource] = LASTING_REPAIRS;
    for (const { row } of pool.members()) this.unpool(row, resource);
    this.clock.cancel(pool);
    this.pools.delete(resource);
    this.resources.hasPool[resource] = 0;
  }

  private unpool(row: number, cause: number): void {
    const pool = this.poolHolding(row);
    pool.release(row);
    this.account(row, pool.level, cause);
  }
}
