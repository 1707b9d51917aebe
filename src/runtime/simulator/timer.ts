import type { ClockEvent } from "../../kernel/clock.ts";
import { NOT_QUEUED } from "../../kernel/event-queue.ts";
import type { RankTimer } from "../rank-control.ts";
import type { Rank } from "./rank.ts";
import type { Turn } from "./wait.ts";

/** A program's setTimeout, in simulated time. */
export class Timer implements RankTimer, ClockEvent, Turn {
  readonly owner: Rank;
  position: number = NOT_QUEUED;
  nextTurn: Turn | undefined = undefined;
  private readonly callback: () => void;
  private open: boolean = true;
  private holdsRank: boolean = true;

  constructor(owner: Rank, callback: () => void) {
    this.owner = owner;
    this.callback = callback;
    owner.timers++;
  }

  get keepAlive(): boolean {
    return this.holdsRank;
  }

  set keepAlive(holds: boolean) {
    if (this.open) this.owner.timers += Number(holds) - Number(this.holdsRank);
    this.holdsRank = holds;
  }

  arm(seconds: number): void {
    const { clock } = this.owner.simulation;
    if (this.open) clock.schedule(this, clock.now + seconds);
  }

  cancel(): void {
    if (this.open && this.holdsRank) this.owner.timers--;
    this.open = false;
    this.owner.simulation.clock.cancel(this);
  }

  fire(): void {
    if (!this.owner.ended) this.owner.simulation.scheduler.enqueue(this);
  }

  take(): void {
    if (!this.open) return;
    const { listener, clock, scheduler } = this.owner.simulation;
    this.cancel();
    listener?.timerFired(this.owner.rank, clock.now);
    scheduler.runProgram(this.callback);
  }
}
