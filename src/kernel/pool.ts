import type { Clock, ClockEvent } from "./clock.ts";
import { EventQueue, NOT_QUEUED } from "./event-queue.ts";
import type { Flow, Usage } from "./flow.ts";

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
  /** The sum of weight × share over the members. */
  weight: number = 0;
  level: number = 0;
  private virtualTime: number = 0;
  private updatedAt: number = 0;
  /** By the virtual time of their end. */
  private readonly queue: EventQueue<Flow> = new EventQueue();
  private readonly clock: Clock;

  constructor(clock: Clock, ceiling: number) {
    this.clock = clock;
    this.ceiling = ceiling;
  }

  get members(): readonly Flow[] {
    return this.queue.items;
  }

  setLevel(level: number): void {
    this.catchUp();
    this.level = level;
  }

  /** The flow's remaining work must be up to date. */
  add(usage: Usage): void {
    const { flow } = usage;
    this.catchUp();
    this.clock.cancel(flow);
    flow.pooled = true;
    usage.resource.unlink(usage);
    this.weight += usage.weight * flow.share;
    this.queue.set(flow, this.virtualTime + flow.remaining / flow.share);
  }

  /** Makes a member a flow of its own again, with its remaining work up to date. */
  release(flow: Flow): void {
    const usage = flow.heldBy as Usage;
    this.catchUp();
    flow.remaining = Math.max(0, (this.queue.timeOf(flow) - this.virtualTime) * flow.share);
    flow.updatedAt = this.clock.now;
    flow.pooled = false;
    this.queue.delete(flow);
    usage.resource.link(usage);
    this.weight = this.queue.size === 0 ? 0 : this.weight - usage.weight * flow.share;
  }

  /** Sets the alarm for the first member to end. */
  schedule(): void {
    this.clock.schedule(this, this.firstFinishTime);
  }

  fire(): void {
    const horizon = this.clock.now + this.clock.precision;
    while (this.firstFinishTime <= horizon) this.queue.items[0].fire();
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
