import type { Communicator } from "../mpi/comm/communicator.ts";
import { Endpoint } from "../mpi/endpoint.ts";
import { MAX_RANKS } from "../platform/limits.ts";
import type { Launcher, RankControl } from "../runtime/rank-control.ts";
import type { Workload } from "../runtime/simulate.ts";
import type { Simulation } from "../runtime/simulator/simulation.ts";
import { InputError, type Notify } from "../support/errors.ts";
import { formatCount, plural } from "../support/format.ts";
import type { Action } from "./replay/actions.ts";
import { Player } from "./replay/player.ts";
import { Seat, type Stage } from "./replay/seat.ts";
import { Trace } from "./replay/trace.ts";

export interface ReplayOptions {
  /** How many times the trace's ranks to simulate. */
  readonly extrapolate: number;
  readonly notify: Notify;
}

class Replay implements Workload, Stage {
  readonly timeable: boolean = false;
  readonly groupSize: number;
  readonly ranks: number;
  private readonly trace: Trace;
  private readonly notify: Notify;
  private simulation: Simulation | undefined = undefined;
  private warnedOfDerived: boolean = false;

  constructor(trace: Trace, { extrapolate, notify }: ReplayOptions) {
    this.trace = trace;
    this.groupSize = trace.ranks;
    this.ranks = trace.ranks * extrapolate;
    this.notify = notify;
  }

  describeSite(site: number): string {
    if (site <= 0) return "";
    const { file, line } = this.trace.placeOf(site);
    return `${file}:${line}`;
  }

  async createLauncher(simulation: Simulation): Promise<Launcher> {
    this.simulation = simulation;
    const start = (rank: RankControl): void => {
      const seat = new Seat(this, rank.rank);
      const world = new Endpoint(simulation.job, rank).world as Communicator;
      new Player(seat, world, this.trace.actionsOf(seat.recorded)).playAll().then(
        () => rank.moduleEnded(),
        (error) => rank.fail(error),
      );
    };
    return { start, end: (): void => {}, describeError: (error: unknown): string => (error as Error).message };
  }

  remarks(): string[] {
    if (this.ranks === this.groupSize) return [];
    const groups = `${formatCount(this.ranks / this.groupSize)} groups of ${plural(this.groupSize, "rank")}`;
    return [`  extrapolated to ${groups}; only collectives cross between groups`];
  }

  warnOfDerived({ site }: Action): void {
    if (this.warnedOfDerived) return;
    this.warnedOfDerived = true;
    this.notify(
      `warning: ${this.describeSite(site)}: SimGrid does not record the size of a derived datatype (-1), ` +
        "so each element counts as a byte. Put the size in bytes in such lines, with datatype 6",
    );
  }

  fault({ site }: Action, cause: string, fix: string): InputError {
    const error = new InputError(cause, { ...this.trace.placeOf(site), fix });
    this.simulation?.stop({ kind: "fault", error });
    return error;
  }
}

/** Reads and checks a time-independent trace: a list of files, or one merged file. */
export async function openReplay(file: string, options: ReplayOptions): Promise<Workload & { ranks: number }> {
  const replay = new Replay(new Trace(file), options);
  if (replay.ranks <= MAX_RANKS) return replay;
  const cause = `-extrapolate gives ${plural(replay.ranks, "rank")}, over the limit of ${formatCount(MAX_RANKS)}`;
  throw new InputError(cause, { file, fix: "Give a smaller factor." });
}
