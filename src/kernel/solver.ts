import type { Clock } from "./clock.ts";
import { Component } from "./component.ts";
import type { Flow, Resource, Usage } from "./flow.ts";
import { Pool } from "./pool.ts";

/** A bottleneck gets a pool from this many flows on, and keeps it down to half as many. */
const CROWD = 48;
/** A crowd must have been solved this often to get a pool: flows that start and end together gain nothing from one. */
const LASTING_SOLVES = 4;
/** A ceiling stands this far above the level, so that moving it, which visits every flow, is rare. */
const HEADROOM = 1.5;

/**
 * Keeps the flows' rates at the weighted max-min solution, and their ends on the clock.
 *
 * It is exact, and avoids work in three ways. A resource whose flows' limits fit its capacity couples nothing, so most
 * flows start and end with no solve. A change re-solves only its own component, and only that component's first flow
 * to end has an alarm, as its end re-solves the rest. And a crowded bottleneck gets a ceiling on its level, which lowers
 * its flows' limits so far that their other resources are no longer contended; those flows then move as one Pool.
 */
export class Solver {
  /** Told of every flow whose rate may have changed. It must not change the flows. */
  onRate: ((flow: Flow, rate: number) => void) | undefined = undefined;
  private readonly clock: Clock;
  private readonly crowd: number;
  private readonly changed: Resource[] = [];
  private changedCount: number = 0;
  private readonly component: Component = new Component();

  constructor(clock: Clock, crowd: number = CROWD) {
    this.clock = clock;
    this.crowd = crowd;
  }

  /** Starts a flow whose usages, share, bound and remaining work are set. */
  add(flow: Flow): void {
    const limit = limitOf(flow);
    let free = true;
    for (let usage = flow.usages; usage; usage = usage.sibling) {
      const { resource } = usage;
      resource.link(usage);
      resource.flowCount++;
      resource.demand += usage.weight * limit;
      if (!resource.contended) continue;
      free = false;
      this.markChanged(resource);
    }
    flow.limit = limit;
    flow.updatedAt = this.clock.now;
    flow.rate = free ? limit : 0;
    if (!free) return;
    this.clock.schedule(flow, flow.finishTime);
    this.onRate?.(flow, limit);
  }

  /** Takes out a flow that has ended, or stops one midway; its `remaining` is then up to date. */
  remove(flow: Flow): void {
    flow.pooledBy?.resource.pool?.release(flow);
    flow.changeRate(0, this.clock.now);
    this.clock.cancel(flow);
    for (let usage = flow.usages; usage; usage = usage.sibling) {
      const { resource } = usage;
      if (resource.contended) this.markChanged(resource);
      resource.unlink(usage);
      resource.demand = --resource.flowCount === 0 ? 0 : resource.demand - usage.weight * flow.limit;
    }
    this.onRate?.(flow, 0);
  }

  setCapacity(resource: Resource, capacity: number): void {
    resource.capacity = capacity;
    this.markChanged(resource);
  }

  /** Brings all rates up to date. Call it before time moves on. */
  settle(): void {
    const { changed, component } = this;
    const solvedAfter = component.visit;
    const outsideChanges = this.changedCount;
    // Moving a ceiling marks further resources, which this same loop then reaches. Their ceilings may only rise, so it ends.
    for (let i = 0; i < this.changedCount; i++) {
      const resource = changed[i];
      if (!resource.changed) continue;
      if (resource.contended) {
        component.clear();
        component.addResource(resource);
        this.solve(i < outsideChanges);
      } else {
        this.solveFlowsOf(resource, solvedAfter);
      }
    }
    this.changedCount = 0;
  }

  /** A resource that is no longer contended leaves each of its flows to a component of its own. */
  private solveFlowsOf(resource: Resource, solvedAfter: number): void {
    const { component } = this;
    resource.changed = false;
    resource.crowdedSolves = 0;
    for (let usage = resource.first; usage; usage = usage.next) {
      if (usage.flow.visit > solvedAfter || usage.flow.pooledBy) continue;
      component.clear();
      component.addFlow(usage.flow);
      this.solve(false);
    }
  }

  private solve(mayLowerCeilings: boolean): void {
    const { component } = this;
    component.solve(this.clock.now);
    let crowded = false;
    for (let i = 0; i < component.resourceCount; i++) {
      const resource = component.resources[i];
      resource.changed = false;
      resource.crowdedSolves =
        resource.flowCount >= this.crowd ? Math.min(resource.crowdedSolves + 1, LASTING_SOLVES) : 0;
      if (resource.pool || resource.crowdedSolves === LASTING_SOLVES) crowded = true;
    }
    if (crowded && this.moveCeilings(mayLowerCeilings)) return;
    if (this.onRate) this.reportRates(this.onRate);
    if (crowded) this.fillPools();
    this.scheduleFirstToEnd();
  }

  /** True if a ceiling moved; the component may then have grown or split, and waits to be solved again. */
  private moveCeilings(mayLower: boolean): boolean {
    const { component } = this;
    const resources = component.resources;
    let broken = false;
    for (let i = 0; i < component.resourceCount; i++) {
      const { pool } = resources[i];
      if (pool && component.levelOf(resources[i]) > pool.ceiling) broken = true;
    }
    if (!broken && !mayLower) return false;
    let moved = false;
    for (let i = 0; i < component.resourceCount; i++) {
      const level = component.levelOf(resources[i]);
      // Levels found under a broken ceiling are not the true ones, and are good only for raising it.
      if (broken ? level <= ceilingOf(resources[i]) : this.ceilingSuits(resources[i], level)) continue;
      this.setCeiling(resources[i], this.wantsPool(resources[i], level) ? level * HEADROOM : Number.POSITIVE_INFINITY);
      moved = true;
    }
    if (!moved) return false;
    for (let i = 0; i < component.resourceCount; i++) this.markChanged(resources[i]);
    for (let i = 0; i < component.flowCount; i++) component.flows[i].visit = 0;
    return true;
  }

  private wantsPool({ pool, flowCount, crowdedSolves }: Resource, level: number): boolean {
    const crowded = pool ? flowCount >= this.crowd / 2 : crowdedSolves === LASTING_SOLVES;
    return crowded && level > 0 && level < Number.POSITIVE_INFINITY;
  }

  private ceilingSuits(resource: Resource, level: number): boolean {
    if (!this.wantsPool(resource, level)) return resource.pool === undefined;
    return ceilingOf(resource) <= level * HEADROOM * HEADROOM;
  }

  private setCeiling(resource: Resource, ceiling: number): void {
    resource.pool?.dissolve();
    resource.pool = ceiling < Number.POSITIVE_INFINITY ? new Pool(this.clock, ceiling) : undefined;
    for (let usage = resource.first; usage; usage = usage.next) {
      usage.flow.visit = 0;
      this.updateLimit(usage.flow);
    }
  }

  private updateLimit(flow: Flow): void {
    flow.pooledBy?.resource.pool?.release(flow);
    const limit = limitOf(flow);
    for (let usage = flow.usages; usage; usage = usage.sibling) {
      const { resource } = usage;
      const wasContended = resource.contended;
      resource.demand += usage.weight * (limit - flow.limit);
      if (wasContended || resource.contended) this.markChanged(resource);
    }
    flow.limit = limit;
  }

  private fillPools(): void {
    const { component } = this;
    for (let i = 0; i < component.resourceCount; i++) {
      const resource = component.resources[i];
      const { pool } = resource;
      if (!pool) continue;
      pool.setLevel(component.levelOf(resource));
      for (let usage = resource.first; usage; usage = usage.next) {
        if (usage.flow.bound >= pool.ceiling * usage.flow.share && isOnlyContended(usage)) pool.add(usage);
      }
      pool.schedule();
    }
  }

  private scheduleFirstToEnd(): void {
    const { clock } = this;
    const { flows, flowCount } = this.component;
    let first = Number.POSITIVE_INFINITY;
    for (let i = 0; i < flowCount; i++) if (!flows[i].pooledBy) first = Math.min(first, flows[i].finishTime);
    for (let i = 0; i < flowCount; i++) {
      const flow = flows[i];
      if (flow.pooledBy) continue;
      const time = flow.finishTime;
      if (time <= first + clock.precision) clock.schedule(flow, time);
      else clock.cancel(flow);
    }
  }

  private reportRates(report: (flow: Flow, rate: number) => void): void {
    const { component } = this;
    for (const flow of component.flows.slice(0, component.flowCount)) report(flow, flow.rate);
    for (const resource of component.resources.slice(0, component.resourceCount)) {
      for (const flow of resource.pool?.members ?? []) report(flow, component.levelOf(resource) * flow.share);
    }
  }

  private markChanged(resource: Resource): void {
    if (resource.changed) return;
    resource.changed = true;
    this.changed[this.changedCount++] = resource;
  }
}

function ceilingOf(resource: Resource): number {
  return resource.pool ? resource.pool.ceiling : Number.POSITIVE_INFINITY;
}

function limitOf(flow: Flow): number {
  let limit = flow.bound;
  for (let usage = flow.usages; usage; usage = usage.sibling) {
    const { pool } = usage.resource;
    if (pool) limit = Math.min(limit, pool.ceiling * flow.share);
  }
  return limit;
}

function isOnlyContended(candidate: Usage): boolean {
  for (let usage = candidate.flow.usages; usage; usage = usage.sibling) {
    if (usage !== candidate && usage.resource.contended) return false;
  }
  return true;
}
