import { FLOATING } from "../support/floating.ts";
import { EventQueue, NOT_QUEUED, type Queued } from "./event-queue.ts";

export interface ClockEvent extends Queued {
  fire(): void;
}

/** An event that calls a function. */
export class Alarm implements ClockEvent {
  position: number = NOT_QUEUED;
  readonly fire: () => void;

  constructor(fire: () => void) {
    this.fire = fire;
  }
}

/** Simulated time, in seconds, and what is due in it. */
export class Clock {
  now: number = FLOATING;
  /** Events closer than this count as simultaneous. */
  readonly precision: number;
  private readonly events: EventQueue<ClockEvent> = new EventQueue();

  constructor(precision: number) {
    this.now = 0;
    this.precision = precision;
  }

  get idle(): boolean {
    return this.events.size === 0;
  }

  /** Replaces the event's earlier time, if it has one. An infinite time never comes. */
  schedule(event: ClockEvent, time: number): void {
    if (time < Number.POSITIVE_INFINITY) this.events.set(event, time);
    else this.events.delete(event);
  }

  cancel(event: ClockEvent): void {
    this.events.delete(event);
  }

  /** Moves to the next event and fires all that are simultaneous with it. False when there is none. */
  advance(): boolean {
    const { events } = this;
    if (events.size === 0) return false;
    const now = Math.max(this.now, events.firstTime);
    this.now = now;
    do events.takeFirst().fire();
    while (events.firstTime <= now + this.precision);
    return true;
  }
}
