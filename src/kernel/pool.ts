import type { Clock, ClockEvent } from "./clock.ts";
import { EventQueue, NOT_QUEUED } from "./event-queue.ts";
import type { Flow } from "./flows.ts";
import type { System } from "./system.ts";

/**
 * Flows that one crowded bottleneck holds back, and whose other resources have room to spare, moved as one.
 *
 * They all run at `level × share`, so a virtual time v with dv/dt = level tells each one's progress: a flow ends when
 * v has grown by `remaining / share`. A change of level then touches no flow, and an event costs O(log n), not O(n).
 */
export class Pool implements ClockEvent {
  position: number = NOT_QUEUED;
  /** The members' other resources keep room for this level, so that any level below it is none of their concern. */
  readonly ceiling: number;
  /** Of all members together, on the bottleneck. */
  pressure: number = 0;
  level: number = 0;
  /** Flows that the bottleneck holds, and that are no members. */
  outsiders: number = 0;
  private virtualTime: number = 0;
  private updatedAt: number = 0;
  /** By the virtual time of their end. */
  private readonly queue: EventQueue<Flow> = new EventQueue();
  private readonly clock: Clock;
  private readonly system: System;

  constructor(clock: Clock, system: System, ceiling: number) {
    this.clock = clock;
    this.system = system;
    this.ceiling = ceiling;
  }

  get size(): number {
    return this.queue.size;
  }

  members(): Flow[] {
    return this.queue.all();
  }

  setLevel(level: number): void {
    this.catchUp();
    this.level = level;
  }

  /** The flow must be held by the bottleneck, with its remaining work up to date. */
  add(row: number): void {
    const { flows, usages } = this.system;
    this.catchUp();
    this.clock.cancel(flows.handles[row]);
    flows.pooled[row] = 1;
    usages.unlink(flows.heldBy[row]);
    this.pressure += usages.pressure[flows.heldBy[row]];
    this.queue.set(flows.handles[row], this.virtualTime + flows.remaining[row] / flows.share[row]);
  }

  /** Makes a member a flow of its own again, with its remaining work up to date. */
  release(row: number): void {
    const { flows, usages } = this.system;
    this.catchUp();
    flows.remaining[row] = Math.max(0, (this.queue.timeOf(flows.handles[row]) - this.virtualTime) * flows.share[row]);
    flows.updatedAt[row] = this.clock.now;
    flows.pooled[row] = 0;
    this.queue.delete(flows.handles[row]);
    usages.link(flows.heldBy[row]);
    this.pressure = this.queue.size === 0 ? 0 : this.pressure - usages.pressure[flows.heldBy[row]];
  }

  /** Sets the alarm for the first member to end. */
  schedule(): void {
    this.clock.schedule(this, this.firstFinishTime);
  }

  fire(): void {
    const horizon = this.clock.now + this.clock.precision;
    while (this.firstFinishTime <= horizon) this.queue.first.fire();
  }

  private get firstFinishTime(): number {
    const ahead = this.queue.firstTime - this.virtualTime;
    return ahead <= 0 ? this.updatedAt : this.updatedAt + ahead / this.level;
  }

  private catchUp(): void {
    this.virtualTime += this.level * (this.clock.now - this.updatedAt);
    this.updatedAt = this.clock.now;
  }
}
