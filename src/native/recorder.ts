import type { Call } from "../mpi/operation.ts";
import { BurstTimer } from "../runtime/burst-timer.ts";
import type { Listener, ObservedOperation } from "../runtime/listener.ts";
import type { BurstCharging } from "../runtime/simulator/scheduler.ts";
import type { Wait } from "./waits.ts";

/** Tells a listener what one real rank does, with the time between its MPI calls as flops. */
export class Recorder {
  readonly listener: Listener;
  private readonly rank: number;
  private readonly readClock: () => number;
  /** Undefined leaves the program's own code untimed. */
  private readonly charging: BurstCharging | undefined;
  private readonly timer: BurstTimer = new BurstTimer();

  constructor(listener: Listener, rank: number, readClock: () => number, charging: BurstCharging | undefined) {
    this.listener = listener;
    this.rank = rank;
    this.readClock = readClock;
    this.charging = charging;
  }

  /** The program's own code runs from here. Time in which the process sleeps does not count. */
  resume(): void {
    if (this.charging && !this.timer.running) this.timer.startAcrossIo();
  }

  /** The program's own code has stopped. */
  pause(): void {
    if (!this.charging || !this.timer.running) return;
    const seconds = this.timer.stop();
    if (seconds >= this.charging.threshold)
      this.computed(seconds * this.charging.hostSpeed, this.readClock() - seconds);
  }

  untimed<T>(work: () => T): T {
    if (!this.timer.running) return work();
    this.timer.pause();
    try {
      return work();
    } finally {
      this.resume();
    }
  }

  computed(flops: number, start: number): void {
    this.listener.computed(this.rank, flops, start, this.readClock());
  }

  posted(operation: ObservedOperation): void {
    this.listener.posted(operation, this.readClock());
  }

  completed(operation: ObservedOperation): void {
    this.listener.completed(operation, this.readClock());
  }

  timerFired(): void {
    this.pause();
    this.listener.timerFired(this.rank, this.readClock());
    this.resume();
  }

  /** Has `wait` reported when it ends. */
  watch<T>(wait: Wait<T>, call: Call): Wait<T> {
    const start = this.readClock();
    const conclude = wait.conclude.bind(wait);
    wait.conclude = (): T => {
      this.listener.waited(this.rank, call, wait.reported, start, this.readClock());
      return conclude();
    };
    return wait;
  }

  close(): void {
    this.pause();
    const now = this.readClock();
    this.listener.finished(this.rank, now);
    this.listener.close(now);
  }
}
