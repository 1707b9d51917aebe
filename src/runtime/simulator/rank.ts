import type { Outage } from "../../models/profile.ts";
import type { Quorum, SendMode, Task } from "../../mpi/device.ts";
import type { Call, Operation, ProbedMessage, Transfer } from "../../mpi/operation.ts";
import type { Span } from "../../mpi/span.ts";
import type { RankControl, RankTimer, StraightLine } from "../rank-control.ts";
import { outageError } from "./host-failures.ts";
import { isBusy, type Lane, laneOf } from "./lane.ts";
import { type Origin, Receive, Send, type SimulatedOperation } from "./operations.ts";
import type { Simulation } from "./simulation.ts";
import { afterComputing, ProbeWait, QuorumWait, SleepWait, TestWait } from "./special-waits.ts";
import { TaskRun } from "./task-run.ts";
import { Timer } from "./timer.ts";
import { NOTHING, Wait } from "./wait.ts";

export const NO_CALL: Call = { name: "", site: 0 };

// One field holds these, as a million ranks make every field count.
const MODULE_ENDED = 1;
const DOES_REAL_IO = 2;
const EXITED = 4;
const ENDED = 8;

/** A simulated rank: the Device that MPI runs on, and the process that its program believes in. */
export class Rank implements RankControl, Origin {
  readonly simulation: Simulation;
  readonly rank: number;
  /** The MPI call that it is in, or was in last. */
  call: Call = NO_CALL;
  lane: Lane | undefined = undefined;
  /** The last of its blocked calls. There are several under Promise.all. */
  lastWait: Wait | undefined = undefined;
  /** How many timers keep it alive. */
  timers: number = 0;
  private flags: number = 0;

  constructor(simulation: Simulation, rank: number) {
    this.simulation = simulation;
    this.rank = rank;
  }

  get owner(): Rank {
    return this;
  }
  get asParent(): undefined {
    return undefined;
  }
  get size(): number {
    return this.simulation.size;
  }
  get host(): number {
    return this.simulation.placement[this.rank];
  }
  get doesRealIo(): boolean {
    return (this.flags & DOES_REAL_IO) !== 0;
  }
  get exited(): boolean {
    return (this.flags & EXITED) !== 0;
  }
  /** Whether its program has no more to run. Its last burst may still be playing out. */
  get ended(): boolean {
    return (this.flags & ENDED) !== 0;
  }
  set ended(ended: boolean) {
    this.flags = ended ? this.flags | ENDED : this.flags & ~ENDED;
  }
  /** Whether it waits for something in simulated time. */
  get blocked(): boolean {
    return !this.exited && (this.lastWait !== undefined || this.timers > 0);
  }
  /** Whether a Node process in its state would exit. */
  get exhausted(): boolean {
    return this.exited || (!this.blocked && (this.flags & MODULE_ENDED) !== 0);
  }
  /** Whether it will go on even if no other rank does anything. */
  get advancesAlone(): boolean {
    if (this.ended) return false;
    return isBusy(this.lane) || this.timers > 0 || this.waits().some((wait) => wait.woken || wait instanceof SleepWait);
  }

  enter(call: Call): void {
    this.simulation.scheduler.enterLibrary(this);
    this.call = call;
  }

  leave(): void {
    this.simulation.scheduler.leaveLibrary();
  }

  send(data: Span, destination: number, tag: number, context: number, mode: SendMode): Transfer {
    const send = new Send(this, data, destination, tag, context, mode);
    this.simulation.transport.send(send, this);
    return send;
  }

  receive(data: Span, source: number, tag: number, context: number): Transfer {
    const receive = new Receive(this, data, source, tag, context);
    this.simulation.transport.receive(receive, this);
    return receive;
  }

  start(task: Task): Operation {
    const run = new TaskRun(this, task);
    if (isBusy(this.lane)) this.lane.after(run);
    else run.begin();
    return run;
  }

  cancel(transfer: Transfer): void {
    this.afterWork(() => this.simulation.transport.cancel(transfer as Send | Receive));
  }

  wait<O extends Operation, T>(operation: O, conclude: (operation: O) => T): Promise<T> {
    const { state, error, overhead } = operation as Operation as SimulatedOperation;
    if (state === "pending" || error !== undefined || overhead !== undefined || isBusy(this.lane))
      return this.block(new Wait(this, operation, conclude));
    const { listener, clock, scheduler } = this.simulation;
    listener?.waited(this.rank, this.call, [operation], clock.now, clock.now);
    try {
      return scheduler.resumer.ready(conclude(operation));
    } catch (failure) {
      return Promise.reject(failure);
    }
  }

  waitAll<T>(operations: readonly Operation[], conclude: () => T): Promise<T> {
    return this.block(new Wait(this, operations, conclude));
  }

  waitFor<T>(operations: readonly Operation[], quorum: Quorum, conclude: (indices: number[]) => T): Promise<T> {
    return this.block(new QuorumWait(this, operations, quorum, conclude));
  }

  test<T>(operations: readonly Operation[], quorum: Quorum, conclude: (indices: number[]) => T): Promise<T> {
    return this.block(new TestWait(this, operations, quorum, conclude), "test");
  }

  probe(source: number, tag: number, context: number, blocking: boolean): Promise<ProbedMessage | undefined> {
    return this.block(new ProbeWait(this, source, tag, context, blocking), blocking ? undefined : "iprobe");
  }

  compute(flops: number): Promise<void> {
    if (!this.simulation.hostFailures?.outageOf(this.rank)) laneOf(this).compute(flops);
    return this.block(new Wait(this, NOTHING, afterComputing));
  }

  /** Like `compute`, but the program runs ahead. */
  charge(flops: number): void {
    const { scheduler, hostFailures } = this.simulation;
    const timed = scheduler.enterLibrary(this);
    if (!hostFailures?.outageOf(this.rank)) laneOf(this).compute(flops);
    if (timed) scheduler.leaveLibrary();
  }

  sleep(seconds: number): Promise<void> {
    return this.block(new SleepWait(this, seconds));
  }

  readClock(): number {
    const { scheduler, clock, clockReadings, clockCost } = this.simulation;
    const timed = scheduler.enterLibrary(this);
    const time = Math.max(clockReadings[this.rank], clock.now, isBusy(this.lane) ? this.lane.endsAt : 0);
    clockReadings[this.rank] = time;
    if (clockCost > 0) laneOf(this).delay(clockCost);
    if (timed) scheduler.leaveLibrary();
    return time;
  }

  hostName(): string {
    return this.simulation.platform.hostName(this.host);
  }

  setTimer(seconds: number, callback: () => void): RankTimer {
    const { scheduler } = this.simulation;
    const timed = scheduler.enterLibrary(this);
    const timer = new Timer(this, callback);
    this.afterWork(() => timer.arm(seconds));
    if (timed) scheduler.leaveLibrary();
    return timer;
  }

  untimed<T>(work: () => T): T {
    return this.simulation.scheduler.untimed(work);
  }

  mayDoRealIo(): void {
    this.flags |= DOES_REAL_IO;
  }

  threw(): void {
    this.simulation.scheduler.suspect(this);
  }

  runStraight(program: StraightLine): void {
    this.simulation.scheduler.straightLines().start(this, program);
  }

  moduleEnded(): void {
    this.flags |= MODULE_ENDED;
    this.simulation.scheduler.notice(this);
  }

  exit(code: number): void {
    this.flags |= EXITED;
    this.simulation.scheduler.notice(this);
    if (code !== 0) this.simulation.stop({ kind: "exit", rank: this, code });
  }

  abort(code: number): void {
    this.flags |= EXITED;
    this.simulation.stop({ kind: "abort", rank: this, code });
  }

  fail(error: unknown): void {
    this.simulation.stop({ kind: "exception", rank: this, error });
  }

  /** Does `action` once the work so far has been played out. */
  afterWork(action: () => void): void {
    if (isBusy(this.lane)) this.lane.after(action);
    else action();
  }

  /** Oldest first. */
  waits(): Wait[] {
    const waits: Wait[] = [];
    for (let wait = this.lastWait; wait !== undefined; wait = wait.earlier) waits.push(wait);
    return waits.reverse();
  }

  closeWait(wait: Wait): void {
    const { earlier, later } = wait;
    if (earlier !== undefined) earlier.later = later;
    if (later !== undefined) later.earlier = earlier;
    else this.lastWait = earlier;
    if (this.simulation.listener !== undefined) this.simulation.waitStarts.report(wait);
  }

  loseHost(outage: Outage): void {
    for (const wait of this.waits()) wait.interrupt(outageError(outage, wait.call));
    this.lane?.abandon();
  }

  private block<T>(wait: Wait, poll?: "test" | "iprobe"): Promise<T> {
    const { listener, hostFailures, polling, waitStarts, scheduler } = this.simulation;
    const promise = scheduler.resumer.pending<T>(wait);
    if (this.lastWait !== undefined) {
      wait.earlier = this.lastWait;
      this.lastWait.later = wait;
    }
    this.lastWait = wait;
    if (listener !== undefined) waitStarts.note(wait);
    if (poll) polling.charge(this, poll);
    const outage = hostFailures?.outageOf(this.rank);
    if (outage !== undefined) wait.interrupt(outageError(outage, wait.call));
    else if (isBusy(this.lane)) this.lane.after(wait);
    else wait.begin();
    return promise;
  }
}
