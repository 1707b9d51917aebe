import type { Clock } from "../../kernel/clock.ts";
import { Kernel } from "../../kernel/kernel.ts";
import { Processors } from "../../models/processors.ts";
import type { Job } from "../../mpi/job.ts";
import type { Platform } from "../../platform/platform.ts";
import type { Listener } from "../listener.ts";
import type { Launcher } from "../rank-control.ts";
import { afterFinalBarrier } from "./final-barrier.ts";
import { HostFailures } from "./host-failures.ts";
import { Ledger } from "./ledger.ts";
import { type PollCosts, Polling } from "./polling.ts";
import { Rank } from "./rank.ts";
import { type BurstCharging, Scheduler } from "./scheduler.ts";
import type { Transport } from "./transport.ts";
import { WaitStarts } from "./wait-starts.ts";

export type Outcome =
  | { readonly kind: "finished" | "deadlock" | "livelock" | "interrupted" }
  | { readonly kind: "exit" | "abort"; readonly rank: Rank; readonly code: number }
  | { readonly kind: "exception"; readonly rank: Rank | undefined; readonly error: unknown }
  /** Not the program's doing, and thrown from `run`. */
  | { readonly kind: "fault"; readonly error: unknown };

/** Lets another thread get the simulation's attention, which a busy event loop would not give. */
export interface Monitor {
  /** When its first element is not 0, the simulation calls `attend` between two steps. */
  readonly signal: Int32Array;
  attend(simulation: Simulation): void;
}

export interface SimulationOptions {
  readonly platform: Platform;
  /** Each rank's host. */
  readonly placement: Int32Array;
  readonly job: Job;
  /** Seconds within which events are simultaneous. */
  readonly precision: number;
  /** Seconds that a reading of the clock costs. */
  readonly clockCost: number;
  /** Seconds that pass before a rank's program starts. */
  readonly startCost: number;
  /** Whether no rank finishes before all have ended. */
  readonly finalBarrier: boolean;
  readonly pollCosts: PollCosts;
  /** Undefined leaves the program's own code untimed. */
  readonly charging: BurstCharging | undefined;
  readonly listener: Listener | undefined;
  readonly monitor: Monitor | undefined;
  createTransport(simulation: Simulation): Transport;
}

/** One run of a job on a platform: all of its state, and nothing that outlives it. */
export class Simulation {
  readonly platform: Platform;
  readonly placement: Int32Array;
  readonly size: number;
  readonly job: Job;
  readonly clockCost: number;
  readonly startCost: number;
  readonly listener: Listener | undefined;
  readonly kernel: Kernel;
  readonly clock: Clock;
  readonly processors: Processors;
  readonly ledger: Ledger;
  /** Each rank's last reading of the clock. */
  readonly clockReadings: Float64Array;
  readonly ranks: readonly Rank[];
  readonly scheduler: Scheduler;
  readonly polling: Polling;
  readonly waitStarts: WaitStarts = new WaitStarts();
  readonly hostFailures: HostFailures | undefined;
  readonly transport: Transport;
  finishedRanks: number = 0;
  outcome: Outcome | undefined = undefined;
  private readonly finalBarrier: boolean;
  private readonly monitor: Monitor | undefined;

  constructor(options: SimulationOptions) {
    const { platform, placement } = options;
    this.platform = platform;
    this.placement = placement;
    this.size = placement.length;
    this.job = options.job;
    this.clockCost = options.clockCost;
    this.startCost = options.startCost;
    this.finalBarrier = options.finalBarrier;
    this.listener = options.listener;
    this.monitor = options.monitor;
    this.kernel = new Kernel(options.precision, Math.min(this.size, platform.hostCount));
    this.clock = this.kernel.clock;
    this.processors = new Processors(this.kernel, platform, placement);
    this.ledger = new Ledger(this.clock, this.size);
    this.clockReadings = new Float64Array(this.size);
    this.ranks = Array.from({ length: this.size }, (_, rank) => new Rank(this, rank));
    this.scheduler = new Scheduler(this, options.charging);
    this.polling = new Polling(this, options.pollCosts);
    this.hostFailures = HostFailures.of(this);
    this.transport = options.createTransport(this);
  }

  async run(launcher: Launcher): Promise<Outcome> {
    try {
      await this.scheduler.run(launcher);
    } finally {
      this.listener?.close(this.clock.now);
    }
    this.outcome ??= { kind: this.finishedRanks === this.size ? "finished" : "deadlock" };
    if (this.outcome.kind === "fault") throw this.outcome.error;
    return this.outcome;
  }

  /** Ends the job when the present turn does. The first reason stands. */
  stop(outcome: Outcome): void {
    this.outcome ??= outcome;
  }

  goesOn(): boolean {
    if (this.monitor !== undefined && this.monitor.signal[0] !== 0) this.monitor.attend(this);
    return this.outcome === undefined;
  }

  /** Lets the next things happen. False when nothing that matters ever will. */
  advance(): boolean {
    if (this.finishedRanks === this.size && this.transport.underWay === 0) return false;
    const stepped = this.transport.step?.() || this.kernel.step();
    return this.polling.release() || stepped;
  }

  /** The rank's program is over; it finishes when its last work has been played out. */
  retire(rank: Rank): void {
    rank.ended = true;
    const finish = (): void => {
      this.finishedRanks++;
      this.ledger.finish(rank.rank);
      this.listener?.finished(rank.rank, this.clock.now);
    };
    if (this.finalBarrier) afterFinalBarrier(rank, finish);
    else rank.afterWork(finish);
  }

  /** Undoes `retire`, for a rank that real I/O has called back. */
  revive(rank: Rank): void {
    rank.ended = false;
    rank.afterWork(() => {
      this.finishedRanks--;
      this.ledger.revive(rank.rank);
    });
  }
}
