import type { Quorum, SendMode, Task } from "../../mpi/device.ts";
import type { Call, Operation, ProbedMessage, Transfer } from "../../mpi/operation.ts";
import type { Span } from "../../mpi/span.ts";
import type { RankControl, RankTimer } from "../../runtime/rank-control.ts";
import type { Execution } from "./execution.ts";
import { Filler } from "./filler.ts";
import { remove } from "./mailbox.ts";
import type { CheckedOperation, Origin, Receive, Send } from "./operations.ts";
import { Polling } from "./polling.ts";
import { PromiseGroups } from "./promise-groups.ts";
import { joined, type Stamp, withEntry } from "./stamp.ts";
import { type Outcome, ProbeWait, RequestWait, Timer, TimeWait, type Wait } from "./waits.ts";

const NO_CALL: Call = { name: "", site: 0 };
const FLOPS_A_SECOND = 1e9;
/** The nth reading of the clock in one turn costs n times this, so that a loop that watches the clock soon ends. */
const READING_SECONDS = 1e-6;
/** The calls that leave the program running while their receive is pending. */
const NON_BLOCKING_RECEIVES: ReadonlySet<string> = new Set(["irecv", "start", "startAll"]);

/** A rank under the checker: its Device, on which no call returns until the execution picks an outcome for it. */
export class Rank implements RankControl, Origin {
  readonly execution: Execution;
  readonly rank: number;
  readonly asParent: undefined = undefined;
  /** The MPI call that it is in, or was in last. */
  call: Call = NO_CALL;
  stamp: Stamp;
  /** Oldest first. There are several under Promise.all or Promise.race, and with timers. */
  readonly waits: Wait[] = [];
  waitsOpened: number = 0;
  /** What its program has posted, in order. */
  readonly transfers: (Send | Receive)[] = [];
  readonly polling: Polling = new Polling(this);
  readonly groups: PromiseGroups = new PromiseGroups();
  /** The outcomes that the search has ruled out for its next turn. */
  refused: Set<string> | undefined = undefined;
  doesRealIo: boolean = false;
  exited: boolean = false;
  ended: boolean = false;
  private moduleIsOver: boolean = false;
  private readings: number = 0;

  constructor(execution: Execution, rank: number, start: Stamp) {
    this.execution = execution;
    this.rank = rank;
    this.stamp = withEntry(start, rank, 1);
  }

  get size(): number {
    return this.execution.size;
  }
  /** The number of its present or last turn. */
  get turn(): number {
    return this.stamp[this.rank];
  }
  get seconds(): number {
    return this.stamp[this.size];
  }
  get blocked(): boolean {
    return !this.exited && this.waits.some((wait) => !(wait instanceof Timer) || wait.keepAlive);
  }
  /** Whether a Node process in its state would exit. */
  get exhausted(): boolean {
    return this.exited || (this.moduleIsOver && !this.blocked);
  }

  enter(call: Call): void {
    this.call = call;
    this.execution.scheduler.notice(this);
  }

  leave(): void {}

  send(data: Span, destination: number, tag: number, context: number, mode: SendMode): Transfer {
    return this.post(this.execution.exchange.send(this, data, destination, tag, context, mode));
  }

  receive(data: Span, source: number, tag: number, context: number): Transfer {
    const receive = this.execution.exchange.receive(this, data, source, tag, context);
    if (NON_BLOCKING_RECEIVES.has(this.call.name)) receive.filler = Filler.over(data);
    return this.post(receive);
  }

  start(task: Task): Operation {
    this.polling.progressed();
    return this.execution.collectives.start(this, task);
  }

  cancel(cancelled: Transfer): void {
    const transfer = cancelled as Send | Receive;
    const { execution } = this;
    if (transfer.kind === "send" && transfer.buffered) return;
    if (transfer.fate === undefined) execution.stop({ kind: "unforeseen cancel", site: transfer.call.site });
    this.polling.progressed();
    // A cancel begins a turn of its own, as an answer to what was posted just before could still forestall it.
    this.stamp = withEntry(this.stamp, this.rank, this.turn + 1);
    transfer.cancelledInTurn = Math.min(transfer.cancelledInTurn, this.turn);
    if (transfer.fate !== "doomed" || transfer.state !== "pending") return;
    if (transfer.kind === "receive") execution.exchange.land(transfer);
    execution.exchange.withdraw(transfer, this.stamp);
  }

  abandon(abandoned: Transfer): void {
    const transfer = abandoned as Send | Receive;
    if (transfer.kind === "send") return;
    transfer.landsAtOnce = true;
    this.execution.exchange.land(transfer);
  }

  wait<O extends Operation, T>(operation: O, conclude: (operation: O) => T): Promise<T> {
    return this.waitFor([operation], "all", () => conclude(operation));
  }

  waitAll<T>(operations: readonly Operation[], conclude: () => T): Promise<T> {
    return this.waitFor(operations, "all", conclude);
  }

  waitFor<T>(operations: readonly Operation[], quorum: Quorum, conclude: (indices: number[]) => T): Promise<T> {
    return this.block(new RequestWait(this, false, operations as CheckedOperation[], quorum, conclude));
  }

  test<T>(operations: readonly Operation[], quorum: Quorum, conclude: (indices: number[]) => T): Promise<T> {
    return this.block(new RequestWait(this, true, operations as CheckedOperation[], quorum, conclude));
  }

  probe(source: number, wantedTag: number, context: number, blocking: boolean): Promise<ProbedMessage | undefined> {
    return this.block(new ProbeWait(this, !blocking, { source, wantedTag, context }));
  }

  compute(flops: number): Promise<void> {
    return this.sleep(flops / FLOPS_A_SECOND);
  }

  sleep(seconds: number): Promise<void> {
    return this.block(new TimeWait(this, seconds));
  }

  readClock(): number {
    const { seconds } = this;
    this.pass(++this.readings * READING_SECONDS);
    return seconds;
  }

  hostName(): string {
    return `node-${this.rank}`;
  }

  setTimer(seconds: number, callback: () => void): RankTimer {
    const timer = new Timer(this, seconds, callback);
    this.waits.push(timer);
    this.execution.scheduler.notice(this);
    return timer;
  }

  untimed<T>(work: () => T): T {
    return work();
  }

  mayDoRealIo(): void {
    this.doesRealIo = true;
    this.execution.scheduler.expectRealIo();
  }

  threw(): void {
    this.execution.scheduler.suspect(this);
  }

  moduleEnded(): void {
    this.moduleIsOver = true;
    this.execution.scheduler.notice(this);
  }

  exit(code: number): void {
    this.exited = true;
    this.execution.scheduler.notice(this);
    if (code !== 0) this.execution.stop({ kind: "exit", rank: this.rank, code });
  }

  abort(code: number): void {
    this.exited = true;
    // The other ranks go on, as they may get anywhere before an abort reaches them.
    if (code === 0) this.execution.abortedCleanly = true;
    else this.execution.stop({ kind: "abort", rank: this.rank, code });
  }

  fail(error: unknown): void {
    this.execution.stop({ kind: "exception", rank: this.rank, error });
  }

  /** Calls into the program, which may throw. */
  guard(code: () => void): void {
    try {
      code();
    } catch (error) {
      this.fail(error);
    }
  }

  pass(seconds: number): void {
    this.stamp = withEntry(this.stamp, this.size, this.seconds + seconds);
  }

  /** Begins a turn, by letting a call return. */
  resume(outcome: Outcome): void {
    this.stamp = withEntry(this.stamp, this.rank, this.turn + 1);
    this.refused = undefined;
    this.readings = 0;
    for (const carried of outcome.wait.carried) this.learn(carried);
    this.learn(outcome);
    if (!outcome.idle) this.polling.succeeded(outcome.wait);
    this.conclude(outcome);
  }

  /** Lets a member of a Promise.all return. The program will not notice before `partner` returns too. */
  resumeUnnoticed(outcome: Outcome, partner: Wait): void {
    partner.carried.push(outcome, ...outcome.wait.carried);
    this.conclude(outcome);
  }

  private learn({ wait, indices = [], message }: Outcome): void {
    if (message) this.stamp = joined(this.stamp, message.posted);
    if (wait instanceof TimeWait && wait.due > this.seconds) this.stamp = withEntry(this.stamp, this.size, wait.due);
    for (const index of indices) {
      const operation = wait.operations[index];
      this.stamp = joined(this.stamp, operation.completed);
      operation.seenInTurn = Math.min(operation.seenInTurn, this.turn);
    }
  }

  private conclude(outcome: Outcome): void {
    const { wait, indices = [] } = outcome;
    remove(this.waits, wait);
    for (const index of indices) {
      const operation = wait.operations[index];
      if (operation.kind === "receive") this.execution.exchange.land(operation as Receive);
    }
    try {
      wait.resolve(wait.conclude(outcome));
    } catch (error) {
      this.threw();
      wait.resolve(Promise.reject(error));
    }
  }

  private post(transfer: Send | Receive): Transfer {
    this.polling.progressed();
    this.transfers.push(transfer);
    return transfer;
  }

  private block<T>(wait: Wait): Promise<T> {
    const promise = new Promise<T>((resolve) => {
      wait.resolve = resolve as (result: unknown) => void;
    });
    this.waits.push(wait);
    this.groups.open(wait, promise);
    return promise;
  }
}
