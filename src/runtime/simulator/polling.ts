import { laneOf } from "./lane.ts";
import type { Rank } from "./rank.ts";
import type { Simulation } from "./simulation.ts";

export type PollKind = "test" | "iprobe";

export interface PollCosts extends Readonly<Record<PollKind, number>> {
  /** Whether each failure in a row makes the next poll cost once more. */
  readonly grow: boolean;
}

/** With growing costs, this many failures in a row have taken months of simulated time. */
const HOPELESS_FAILURES = 1 << 19;
/** A rank that has failed this often in a row counts as one that only polls. */
const PERSISTENT_FAILURES = 1 << 10;

/** Charges tests and probes, so that time moves on while a rank polls, and notices polling that can never succeed. */
export class Polling {
  private readonly simulation: Simulation;
  private readonly costs: PollCosts;
  /** In a row, by rank. */
  private readonly failures: Record<PollKind, Float64Array>;
  /** The job's count of messages when each rank's failures began. */
  private readonly messagesBefore: Float64Array;
  /** Free polls that failed. They go on when something has happened, or time would stand still. */
  private parked: (() => void)[] = [];

  constructor(simulation: Simulation, costs: PollCosts) {
    this.simulation = simulation;
    this.costs = costs;
    this.failures = { test: new Float64Array(simulation.size), iprobe: new Float64Array(simulation.size) };
    this.messagesBefore = new Float64Array(simulation.size);
  }

  charge(rank: Rank, kind: PollKind): void {
    // A listener marks the call's start in the lane. Doing so always keeps the sums, and their rounding, the same.
    rank.afterWork(() => {});
    laneOf(rank).delay(this.costs[kind] * (this.costs.grow ? this.failures[kind][rank.rank] + 1 : 1));
  }

  /** Notes how a poll went, and calls `goOn` when it may return. */
  record({ rank }: Rank, kind: PollKind, succeeded: boolean, goOn: () => void): void {
    const { ledger } = this.simulation;
    const failures = succeeded ? 0 : this.failures[kind][rank] + 1;
    this.failures[kind][rank] = failures;
    if (failures % HOPELESS_FAILURES === 1) this.messagesBefore[rank] = ledger.messages;
    const quiet = failures > 0 && failures % HOPELESS_FAILURES === 0 && this.messagesBefore[rank] === ledger.messages;
    if (quiet && this.costs.grow && this.nothingCanHappen()) this.simulation.stop({ kind: "livelock" });
    else if (succeeded || this.costs[kind] > 0) goOn();
    else this.parked.push(goOn);
  }

  /** Lets the parked polls return. False if there were none. */
  release(): boolean {
    if (this.parked.length === 0) return false;
    for (const goOn of this.parked.splice(0)) goOn();
    return true;
  }

  private nothingCanHappen(): boolean {
    const { test, iprobe } = this.failures;
    const polls = ({ rank }: Rank): boolean => Math.max(test[rank], iprobe[rank]) >= PERSISTENT_FAILURES;
    const { ranks, transport } = this.simulation;
    return transport.underWay === 0 && ranks.every((rank) => polls(rank) || !rank.advancesAlone);
  }
}
