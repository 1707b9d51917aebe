import type { Launcher } from "../../runtime/rank-control.ts";
import { RealIo } from "../../runtime/real-io.ts";
import { catchStrayErrors, eventLoopRound, runTurns, type TurnSource } from "../../runtime/turns.ts";
import type { Execution } from "./execution.ts";
import type { Rank } from "./rank.ts";
import type { TurnWatcher } from "./rules.ts";

/** The side of an execution that faces Node: it runs one rank at a time, and sees each turn to its end. */
export class Scheduler implements TurnSource {
  private readonly execution: Execution;
  private readonly launcher: Launcher;
  private readonly watcher: TurnWatcher | undefined;
  private current: Rank | undefined = undefined;
  private started: number = 0;
  /** The rank that threw last, until Node has said whether anything handles that. */
  private suspected: Rank | undefined = undefined;
  private realIo: RealIo | undefined = undefined;

  constructor(execution: Execution, launcher: Launcher, watcher: TurnWatcher | undefined) {
    this.execution = execution;
    this.launcher = launcher;
    this.watcher = watcher;
  }

  /** Runs until the execution has its ending. */
  async run(): Promise<void> {
    const release = catchStrayErrors((error, origin) => {
      const rank = this.suspected ?? this.current;
      if (!this.launcher.absorbs?.(error, origin, rank)) {
        this.execution.stop({ kind: "exception", rank: rank?.rank, error });
      }
      this.realIo?.nudge();
    });
    try {
      await runTurns(this);
      await eventLoopRound();
    } finally {
      release();
    }
  }

  /** A rank has done something, which may have been in answer to real I/O. */
  notice(rank: Rank): void {
    this.watcher?.(rank.rank, rank.call.site);
    if (!this.realIo) return;
    this.realIo.nudge();
    this.execution.stir(rank);
  }

  suspect(rank: Rank): void {
    this.suspected = rank;
  }

  expectRealIo(): void {
    this.realIo ??= new RealIo();
  }

  /** The rank is about to run. */
  give(rank: Rank): void {
    this.current = rank;
    this.watcher?.(rank.rank, rank.call.site);
  }

  begin(): boolean {
    const { execution } = this;
    if (execution.ending) return false;
    if (this.started === execution.size) return execution.advance();
    const rank = execution.ranks[this.started++];
    this.give(rank);
    rank.guard(() => this.launcher.start(rank));
    return true;
  }

  end(): Promise<unknown> | undefined {
    const rank = this.current as Rank;
    const over = (): boolean => rank.blocked || rank.exited || this.execution.ending !== undefined;
    const pause = (rank.doesRealIo && this.realIo?.settle(over)) || (this.suspected && eventLoopRound());
    if (pause) return pause.then(() => this.close(rank));
    this.close(rank);
    return undefined;
  }

  private close(rank: Rank): void {
    this.suspected = undefined;
    if (rank.exhausted && !rank.exited && !this.execution.ending) rank.guard(() => this.launcher.end(rank));
    rank.ended = rank.exhausted;
    if (rank.ended) rank.polling.progressed();
    else this.execution.stir(rank);
  }
}
