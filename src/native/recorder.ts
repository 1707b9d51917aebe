import type { Call, Operation } from "../mpi/operation.ts";
import { BurstTimer } from "../runtime/burst-timer.ts";
import { Listener, type ObservedOperation, type ObservedTask } from "../runtime/listener.ts";
import type { BurstCharging } from "../runtime/simulator/scheduler.ts";
import type { Wait } from "./waits.ts";

const LONGEST_AWAIT_SECONDS = 1e-3;

/** Tells a listener what one real rank does, with the time between its MPI calls as flops. */
export class Recorder {
  private listener: Listener;
  private readonly rank: number;
  private readonly readClock: () => number;
  /** Undefined leaves the program's own code untimed. */
  private readonly charging: BurstCharging | undefined;
  private readonly timer: BurstTimer = new BurstTimer();
  private burstStart: number = 0;

  constructor(listener: Listener, rank: number, readClock: () => number, charging: BurstCharging | undefined) {
    this.listener = listener;
    this.rank = rank;
    this.readClock = readClock;
    this.charging = charging;
  }

  /** The program's own code runs from here. Time in which the process sleeps does not count. */
  resume(): void {
    if (!this.charging || this.timer.running) return;
    this.burstStart = this.readClock();
    this.timer.startAcrossIo();
  }

  /** The program's own code has stopped. */
  pause(): void {
    if (!this.charging || !this.timer.running) return;
    const seconds = this.timer.stop();
    const { burstStart, charging } = this;
    if (seconds < charging.threshold) return;
    this.listener.computed(this.rank, seconds * charging.hostSpeed, burstStart, burstStart + seconds);
  }

  /**
   * The rank begins to poll. What has run since its call blocked is mostly the cost of `await`, which would split the
   * call in two, so unless it is long it is left for the next burst.
   */
  stall(): void {
    if (this.readClock() - this.burstStart < LONGEST_AWAIT_SECONDS) this.timer.pause();
    else this.pause();
  }

  untimed<T>(work: () => T): T {
    if (!this.timer.running) return work();
    this.timer.pause();
    try {
      return work();
    } finally {
      this.timer.startAcrossIo();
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

  stepped(task: ObservedTask, operations: readonly Operation[]): void {
    this.listener.stepped(task, operations);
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
    // Operations that the program has left may still end.
    this.listener = new Listener();
  }
}
