import type { ClockEvent } from "../../kernel/clock.ts";
import { NOT_QUEUED } from "../../kernel/event-queue.ts";
import type { Computation } from "../../models/processors.ts";
import { FLOATING } from "../../support/floating.ts";
import type { Strand } from "./operations.ts";
import type { Rank } from "./rank.ts";

/** Something to do. An object that is there already costs less than a closure. */
export type Action = (() => void) | { begin(): void };

export function perform(action: Action | undefined): void {
  if (typeof action === "function") action();
  else action?.begin();
}

/** Flops to compute, then seconds to spend in the library, then something to do. Any of them may be absent. */
class Work {
  flops: number = 0;
  seconds: number = 0;
  action: Action | undefined = undefined;
  next: Work | undefined = undefined;
}

/**
 * A strand's work that is still to be played out. `isend` and `wtime` return at once, yet the burst before them takes
 * simulated time; so the program runs ahead, and what it did waits here, in order, for the clock to catch up.
 */
export class Lane implements ClockEvent {
  position: number = NOT_QUEUED;
  /** When the work ends if no other rank takes a share of the processor. Meaningful only while busy. */
  endsAt: number = FLOATING;
  private readonly owner: Rank;
  /** Follows what is being played, ahead of the list. Most lanes never need more. */
  private action: Action | undefined = undefined;
  private first: Work | undefined = undefined;
  private last: Work | undefined = undefined;
  /** What is being played: flops, or else seconds, since `startedAt`. */
  private playingFlops: number = FLOATING;
  private startedAt: number = FLOATING;
  private computation: Computation | undefined = undefined;
  busy: boolean = false;

  constructor(owner: Rank) {
    this.owner = owner;
    this.playingFlops = 0;
  }

  get computing(): boolean {
    return this.playingFlops > 0;
  }

  compute(flops: number): void {
    if (flops <= 0) return;
    const { clock, processors } = this.owner.simulation;
    this.endsAt = processors.earliestEnd(this.owner.host, flops, this.busy ? this.endsAt : clock.now);
    if (this.busy) this.openWork().flops += flops;
    else this.playFlops(flops);
  }

  delay(seconds: number): void {
    if (seconds <= 0) return;
    this.endsAt = (this.busy ? this.endsAt : this.owner.simulation.clock.now) + seconds;
    if (this.busy) this.openWork().seconds += seconds;
    else this.playSeconds(seconds);
  }

  /** Does `action` after the work so far. The lane must be busy. */
  after(action: Action): void {
    if (this.action !== undefined || this.first !== undefined) this.openWork().action = action;
    else this.action = action;
  }

  /** Drops the work that takes time, as the host has failed. The actions still happen. */
  abandon(): void {
    if (!this.busy) return;
    for (let work = this.first; work !== undefined; work = work.next) {
      work.flops = 0;
      work.seconds = 0;
    }
    this.computation?.stop();
    this.owner.simulation.clock.cancel(this);
    this.fire();
  }

  fire(): void {
    const { rank, simulation } = this.owner;
    const { playingFlops, startedAt } = this;
    this.computation = undefined;
    this.playingFlops = 0;
    if (playingFlops > 0) {
      simulation.ledger.endComputing(rank, startedAt);
      simulation.listener?.computed(rank, playingFlops, startedAt, simulation.clock.now);
    } else {
      simulation.ledger.endCommunicating(rank);
    }
    this.playNext();
  }

  private playNext(): void {
    for (;;) {
      const { action, first: work } = this;
      this.action = undefined;
      // The last action finds the lane free, and may give it new work.
      if (work === undefined) this.busy = false;
      perform(action);
      if (work === undefined) return;
      if (work.flops > 0) {
        const { flops } = work;
        work.flops = 0;
        this.playFlops(flops);
        return;
      }
      if (work.seconds > 0) {
        const { seconds } = work;
        work.seconds = 0;
        this.playSeconds(seconds);
        return;
      }
      this.action = work.action;
      this.first = work.next;
      if (this.first === undefined) this.last = undefined;
    }
  }

  private playFlops(flops: number): void {
    const { rank, host, simulation } = this.owner;
    this.busy = true;
    this.playingFlops = flops;
    this.startedAt = simulation.clock.now;
    simulation.ledger.beginComputing(rank);
    this.computation = simulation.processors.run(host, flops, this);
  }

  private playSeconds(seconds: number): void {
    const { clock, ledger } = this.owner.simulation;
    this.busy = true;
    ledger.beginCommunicating(this.owner.rank);
    clock.schedule(this, clock.now + seconds);
  }

  /** Work with no action between it merges, so that a loop that reads the clock needs no memory. */
  private openWork(): Work {
    const { last } = this;
    if (last !== undefined && last.action === undefined) return last;
    const work = new Work();
    if (last !== undefined) last.next = work;
    else this.first = work;
    this.last = work;
    return work;
  }
}

/** Whether a strand's program has run ahead of the clock. */
export function isBusy(lane: Lane | undefined): lane is Lane & { busy: true } {
  // biome-ignore lint/complexity/useOptionalChain: V8 tests an undefined for truth far more slowly than a false.
  return lane !== undefined && lane.busy;
}

export function laneOf(strand: Strand): Lane {
  strand.lane ??= new Lane(strand.owner);
  return strand.lane;
}
