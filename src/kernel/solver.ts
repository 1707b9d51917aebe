import type { Clock } from "./clock.ts";
import { EventQueue, NOT_QUEUED } from "./event-queue.ts";
import { fillLevel } from "./fill-level.ts";
import { type Flow, type Resource, ROUNDING, type Usage } from "./flow.ts";
import { Pool } from "./pool.ts";

/** A bottleneck gets a pool once it holds this many flows. */
const CROWD = 8;
/** ...and has done so for this many solves: flows that start and end together gain nothing from a pool. */
const LASTING_SOLVES = 4;
/** A ceiling stands this far above the level, so that moving it, which visits every member, is rare. */
const HEADROOM = 1.5;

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
export class Solver {
  /** Told of every flow whose rate may have changed. It must not change the flows. */
  onRate: ((flow: Flow, rate: number) => void) | undefined = undefined;
  private readonly clock: Clock;
  private readonly crowd: number;
  /** Tight resources whose load has risen, so that their level may fall by any amount. */
  private readonly suspects: Resource[] = [];
  /** Resources to repair, by the lowest level that their repair can affect. */
  private readonly queue: EventQueue<Resource> = new EventQueue();
  /** Flows that began on a tight resource, and get their alarms once it is known what holds them. */
  private readonly newcomers: Flow[] = [];

  constructor(clock: Clock, crowd: number = CROWD) {
    this.clock = clock;
    this.crowd = crowd;
  }

  /** Starts a flow whose usages, share, bound and remaining work are set. */
  add(flow: Flow): void {
    flow.topLevel = flow.bound / flow.share;
    flow.updatedAt = this.clock.now;
    let level = flow.topLevel;
    for (let usage = flow.usages; usage; usage = usage.sibling) {
      if (usage.resource.level >= level) continue;
      level = usage.resource.level;
      flow.heldBy = usage;
    }
    flow.level = level;
    let free = true;
    for (let usage = flow.usages; usage; usage = usage.sibling) {
      const { resource } = usage;
      resource.link(usage);
      resource.load += usage.weight * flow.share * level;
      if (!resource.tight) continue;
      free = false;
      this.suspect(resource);
    }
    if (free) this.clock.schedule(flow, flow.finishTime);
    else if (!flow.heldBy) this.newcomers.push(flow);
    this.onRate?.(flow, level * flow.share);
  }

  /** Takes out a flow that has ended, or stops one midway; its `remaining` is then up to date. */
  remove(flow: Flow): void {
    if (flow.pooled) flow.heldBy?.resource.pool?.release(flow);
    else flow.catchUp(this.clock.now);
    this.clock.cancel(flow);
    for (let usage = flow.usages; usage; usage = usage.sibling) {
      const { resource } = usage;
      resource.unlink(usage);
      const empty = resource.first === undefined && resource.pool === undefined;
      resource.load = empty ? 0 : resource.load - usage.weight * flow.share * flow.level;
      if (empty) resource.level = Number.POSITIVE_INFINITY;
      else if (resource.level < Number.POSITIVE_INFINITY) this.suspect(resource);
    }
    flow.level = 0;
    flow.heldBy = undefined;
    this.onRate?.(flow, 0);
  }

  setCapacity(resource: Resource, capacity: number): void {
    resource.capacity = capacity;
    this.suspect(resource);
  }

  /** Brings all rates up to date. Call it before time moves on. */
  settle(): void {
    if (this.suspects.length === 0) return;
    for (let resource = this.nextToRepair(); resource; resource = this.nextToRepair()) this.repair(resource);
    // In the order of their start, which decides between flows that end together.
    for (const flow of this.newcomers.splice(0))
      if (!flow.heldBy && flow.level > 0) this.clock.schedule(flow, flow.finishTime);
  }

  private suspect(resource: Resource): void {
    if (resource.suspect) return;
    resource.suspect = true;
    this.suspects.push(resource);
  }

  private nextToRepair(): Resource | undefined {
    const { queue, suspects } = this;
    for (let resource = suspects.pop(); resource; resource = suspects.pop()) {
      resource.suspect = false;
      if (!resource.tight) continue;
      const reach = this.assess(resource);
      if (suspects.length === 0 && queue.size === 0) return resource;
      queue.set(resource, reach);
    }
    while (queue.size > 0) {
      const resource = queue.takeFirst();
      if (!resource.tight) continue;
      if (!Number.isNaN(resource.target)) return resource;
      const reach = this.assess(resource);
      if (reach <= queue.firstTime) return resource;
      queue.set(resource, reach);
    }
    return undefined;
  }

  /** Works out the resource's target, and gives the lowest level that moving to it affects. */
  private assess(resource: Resource): number {
    // What other resources' pools keep free here is more than their members take, and now the difference matters.
    for (let usage = resource.first; usage; usage = usage.next)
      if (usage.flow.pooled) this.unpool(usage.flow, undefined);
    const { pool } = resource;
    let target = fillLevel(resource);
    if (pool && (target > pool.ceiling || target * HEADROOM * HEADROOM < pool.ceiling)) {
      this.dissolve(resource, pool);
      target = fillLevel(resource);
    }
    resource.target = target;
    return Math.min(resource.target, resource.level);
  }

  /** Moves a resource, and the flows that it holds or now must hold, to its target. */
  private repair(resource: Resource): void {
    const { clock } = this;
    const level = resource.target;
    resource.level = level;
    const poolable = resource.crowdedSolves === LASTING_SOLVES && level > 0 && level < Number.POSITIVE_INFINITY;
    if (poolable) resource.pool ??= new Pool(clock, level * HEADROOM);
    let held = 0;
    let firstEnd = Number.POSITIVE_INFINITY;
    for (let usage = resource.first; usage; usage = usage.next) {
      const { flow } = usage;
      if (flow.heldBy !== usage && flow.level <= level * ROUNDING) continue;
      flow.heldBy = flow.topLevel > level ? usage : undefined;
      if (resource.pool && this.tryToPool(usage, resource.pool)) continue;
      this.move(flow, Math.min(level, flow.topLevel), resource);
      if (flow.heldBy) {
        held++;
        firstEnd = Math.min(firstEnd, flow.finishTime);
      } else {
        clock.schedule(flow, flow.finishTime);
      }
    }
    if (held > 0) this.scheduleFirst(resource, firstEnd + clock.precision);
    resource.crowdedSolves = held >= this.crowd ? Math.min(resource.crowdedSolves + 1, LASTING_SOLVES) : 0;
    if (resource.pool) this.movePool(resource.pool, level);
  }

  private scheduleFirst(resource: Resource, horizon: number): void {
    for (let usage = resource.first; usage; usage = usage.next) {
      const { flow } = usage;
      if (flow.heldBy !== usage) continue;
      const time = flow.finishTime;
      if (time <= horizon) this.clock.schedule(flow, time);
      else this.clock.cancel(flow);
    }
  }

  /** Changes the level of a flow that is in no pool. `cause` is the resource under repair, which knows already. */
  private move(flow: Flow, level: number, cause: Resource | undefined): void {
    if (level <= flow.level * ROUNDING && flow.level <= level * ROUNDING) return;
    flow.catchUp(this.clock.now);
    this.account(flow, level, cause);
    this.onRate?.(flow, level * flow.share);
  }

  private account(flow: Flow, level: number, cause: Resource | undefined): void {
    const change = (level - flow.level) * flow.share;
    flow.level = level;
    for (let usage = flow.usages; usage; usage = usage.sibling) {
      const { resource } = usage;
      resource.load += usage.weight * change;
      if (resource === cause || !resource.tight) continue;
      resource.target = Number.NaN;
      // Less load can only raise a level, so the present one says when to look.
      if (change > 0) this.suspect(resource);
      else if (resource.position === NOT_QUEUED) this.queue.set(resource, resource.level);
    }
  }

  /** Ends a pool whose ceiling no longer suits the level. If the crowd is still there, the repair starts another. */
  private dissolve(resource: Resource, pool: Pool): void {
    if (pool.members.length >= this.crowd) resource.crowdedSolves = LASTING_SOLVES;
    while (pool.members.length > 0) this.unpool(pool.members[pool.members.length - 1], resource);
    this.clock.cancel(pool);
    resource.pool = undefined;
  }

  private tryToPool(held: Usage, pool: Pool): boolean {
    const { flow } = held;
    if (flow.topLevel < pool.ceiling) return false;
    const extra = (pool.ceiling - flow.level) * flow.share;
    for (let usage = flow.usages; usage; usage = usage.sibling) {
      const { level, load, capacity } = usage.resource;
      if (usage !== held && (level < Number.POSITIVE_INFINITY || load + usage.weight * extra > capacity)) return false;
    }
    flow.catchUp(this.clock.now);
    this.account(flow, pool.ceiling, held.resource);
    pool.add(held);
    return true;
  }

  private unpool(flow: Flow, cause: Resource | undefined): void {
    const pool = flow.heldBy?.resource.pool as Pool;
    pool.release(flow);
    this.account(flow, pool.level, cause);
  }

  private movePool(pool: Pool, level: number): void {
    pool.setLevel(level);
    pool.schedule();
    if (this.onRate) for (const flow of pool.members) this.onRate(flow, level * flow.share);
  }
}
