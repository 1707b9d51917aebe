import { BurstTimer } from "../burst-timer.ts";
import type { Launcher } from "../rank-control.ts";
import { RealIo } from "../real-io.ts";
import { catchStrayErrors, eventLoopRound, runTurns, type TurnSource } from "../turns.ts";
import { isBusy, laneOf } from "./lane.ts";
import type { Rank } from "./rank.ts";
import { BY_PROMISES, type Resumer } from "./resumer.ts";
import type { Simulation } from "./simulation.ts";
import { StraightLines } from "./straight-lines.ts";
import type { Turn } from "./wait.ts";

/** How the program's own code is turned into simulated work. */
export interface BurstCharging {
  /** The flops that this machine computes in a second. */
  readonly hostSpeed: number;
  /** Shorter bursts, in seconds, cost nothing. */
  readonly threshold: number;
}

/** After a call that blocks, a burst shorter than this is the cost of suspending the rank, not work of its own. */
const SUSPENSION_SECONDS = 50e-6;

/** Gives the ranks their turns, one at a time, times their code, and moves the clock on when none is ready. */
export class Scheduler implements TurnSource {
  /** The rank whose turn it is. */
  current: Rank | undefined = undefined;
  /** How many ranks have had their first turn. */
  started: number = 0;
  readonly timer: BurstTimer = new BurstTimer();
  resumer: Resumer = BY_PROMISES;
  private readonly simulation: Simulation;
  private readonly charging: BurstCharging | undefined;
  private readonly realIo: RealIo = new RealIo();
  private launcher: Launcher | undefined = undefined;
  private firstTurn: Turn | undefined = undefined;
  private lastTurn: Turn | undefined = undefined;
  /** Turns that had to wait for their rank's work. They go first, or a polling loop would starve its rank's timers. */
  private readonly overdue: Turn[] = [];
  /** The rank that threw last, until Node has said whether anything handles that. */
  private suspected: Rank | undefined = undefined;
  private anyRealIo: boolean = false;
  private awaitingIo: boolean = false;

  constructor(simulation: Simulation, charging: BurstCharging | undefined) {
    this.simulation = simulation;
    this.charging = charging;
  }

  /** Runs until the job is stopped, or nothing more can happen. */
  async run(launcher: Launcher): Promise<void> {
    this.launcher = launcher;
    const release = catchStrayErrors((error, origin) => {
      const rank = this.suspected ?? this.current;
      if (!launcher.absorbs?.(error, origin, rank)) this.simulation.stop({ kind: "exception", rank, error });
      this.realIo.nudge();
    });
    try {
      do await runTurns(this);
      while (await this.wokenByRealIo());
      await eventLoopRound();
    } finally {
      release();
    }
  }

  describeError(error: unknown): string {
    return this.launcher?.describeError(error) ?? String(error);
  }

  enqueue(turn: Turn): void {
    if (this.lastTurn !== undefined) this.lastTurn.nextTurn = turn;
    else this.firstTurn = turn;
    this.lastTurn = turn;
  }

  /** The program's code gives way to ours. True if a burst ended, so that the caller must start the next. */
  enterLibrary(rank: Rank): boolean {
    if (rank !== this.current || this.awaitingIo) return this.enterAfterIo(rank);
    return this.timer.running && this.chargeBurst(rank);
  }

  leaveLibrary(): void {
    if (this.charging !== undefined && this.current !== undefined) this.timer.start();
  }

  /** Starts a burst, unless one is running. */
  resumeTiming(): void {
    if (!this.timer.running) this.leaveLibrary();
  }

  straightLines(): StraightLines {
    if (!(this.resumer instanceof StraightLines)) this.resumer = new StraightLines(this.simulation.size);
    return this.resumer as StraightLines;
  }

  untimed<T>(work: () => T): T {
    if (!this.timer.running) return work();
    this.timer.pause();
    try {
      return work();
    } finally {
      this.timer.start();
    }
  }

  suspect(rank: Rank): void {
    this.suspected = rank;
  }

  /** A rank's state has changed. Outside its turn that was real I/O, and it needs a turn to be looked at. */
  notice(rank: Rank): void {
    if (rank === this.current) return;
    if (rank.ended && !rank.exited) this.simulation.revive(rank);
    this.enqueue({ owner: rank, nextTurn: undefined, take: (): void => {} });
    this.realIo.nudge();
  }

  /** Calls into the program, which may throw. */
  runProgram(code: () => void): void {
    this.leaveLibrary();
    try {
      code();
    } catch (error) {
      this.current?.fail(error);
    }
  }

  begin(): boolean {
    const { simulation } = this;
    while (simulation.goesOn()) {
      if (this.started < simulation.size) {
        this.startRank(simulation.ranks[this.started++]);
      } else {
        const turn = this.nextTurn();
        if (turn === undefined && !simulation.advance()) break;
        if (turn === undefined || !this.take(turn)) continue;
      }
      const rank = this.current as Rank;
      if (this.resumer.takeMicrotasksOwed() || rank.doesRealIo || this.suspected !== undefined) return true;
      this.end();
    }
    return false;
  }

  end(): Promise<unknown> | undefined {
    const rank = this.current as Rank;
    if (this.timer.running) this.chargeBurst(rank, rank.lastWait !== undefined ? SUSPENSION_SECONDS : 0);
    if (rank.doesRealIo || this.suspected !== undefined) return this.endSlowly(rank);
    this.close(rank);
    return undefined;
  }

  private nextTurn(): Turn | undefined {
    if (this.overdue.length > 0) return this.overdue.shift();
    const turn = this.firstTurn;
    if (turn === undefined) return undefined;
    this.firstTurn = turn.nextTurn;
    turn.nextTurn = undefined;
    if (this.firstTurn === undefined) this.lastTurn = undefined;
    return turn;
  }

  private startRank(rank: Rank): void {
    this.current = rank;
    if (this.simulation.startCost > 0) laneOf(rank).delay(this.simulation.startCost);
    this.runProgram(() => this.launcher?.start(rank));
  }

  private take(turn: Turn): boolean {
    const rank = turn.owner;
    if (rank.ended) return false;
    // A process does one thing at a time: it cannot wake in the middle of its own burst.
    if (isBusy(rank.lane)) return this.postpone(turn);
    this.current = rank;
    turn.take();
    this.resumeTiming();
    return true;
  }

  private postpone(turn: Turn): false {
    laneOf(turn.owner).after(() => this.overdue.push(turn));
    return false;
  }

  private chargeBurst(rank: Rank, atLeast: number = 0): true {
    const { hostSpeed, threshold } = this.charging as BurstCharging;
    const seconds = this.timer.stop();
    if (seconds >= threshold && seconds >= atLeast) laneOf(rank).compute(seconds * hostSpeed);
    return true;
  }

  private enterAfterIo(rank: Rank): boolean {
    this.notice(rank);
    this.realIo.nudge();
    return rank === this.current && this.timer.running && this.chargeBurst(rank);
  }

  private endSlowly(rank: Rank): Promise<unknown> | undefined {
    const over = (): boolean => rank.blocked || rank.exited || this.simulation.outcome !== undefined;
    const pause = (rank.doesRealIo && this.realIo.settle(over)) || (this.suspected && eventLoopRound());
    this.anyRealIo ||= rank.doesRealIo;
    if (pause === undefined) {
      this.close(rank);
      return undefined;
    }
    this.awaitingIo = true;
    if (this.charging !== undefined && rank.doesRealIo) this.timer.startAcrossIo();
    return pause.then(() => {
      // What has run since the rank's last MPI call is mostly Node's event loop, if the rank is blocked in that call.
      if (this.timer.running && !rank.blocked) this.chargeBurst(rank);
      this.timer.stop();
      this.awaitingIo = false;
      this.suspected = undefined;
      this.close(rank);
    });
  }

  private close(rank: Rank): void {
    if (rank.exhausted && this.simulation.outcome === undefined) this.retire(rank);
    this.current = undefined;
  }

  private retire(rank: Rank): void {
    if (!rank.exited) {
      this.runProgram(() => this.launcher?.end(rank));
      if (this.timer.running) this.chargeBurst(rank);
    }
    if (rank.exhausted) this.simulation.retire(rank);
  }

  /** The simulation has run dry. True if something that a rank left open, such as stdin, gives it more to do. */
  private async wokenByRealIo(): Promise<boolean> {
    const { outcome, ranks } = this.simulation;
    if (outcome !== undefined || !this.anyRealIo) return false;
    const mayWake = ranks.some((rank) => rank.doesRealIo && !rank.exited && (this.realIo.lingers || !rank.ended));
    return mayWake && !(await this.realIo.untilIdle());
  }
}
