import { performance } from "node:perf_hooks";
import type { Device, Quorum, Task } from "../mpi/device.ts";
import type { Call, Operation, ProbedMessage, Transfer } from "../mpi/operation.ts";
import type { Mpi } from "./library/mpi.ts";
import type { Mailbox } from "./mailbox.ts";
import type { Receive, Send } from "./operations.ts";
import { NativePort } from "./port.ts";
import type { Progress } from "./progress.ts";
import type { Recorder } from "./recorder.ts";
import { TaskRun } from "./task-run.ts";
import { Delay, Glance, OperationWait, QuorumWait, Search, type Wait } from "./waits.ts";

/** This process's link to the other ranks. */
export interface Connection {
  readonly mpi: Mpi;
  readonly mailbox: Mailbox;
  readonly progress: Progress;
}

/** The primitives of one rank, on a real MPI library. */
export class NativeDevice extends NativePort implements Device {
  readonly rank: number;
  readonly size: number;
  readonly asParent: undefined = undefined;
  call: Call = { name: "", site: 0 };
  recorder: Recorder | undefined = undefined;
  protected readonly progress: Progress;
  private readonly host: string;
  /** Gives this machine's flops a second. */
  private readonly speed: () => number;
  private readonly origin: number = performance.now();

  constructor({ mpi, mailbox, progress }: Connection, speed: () => number) {
    super(mailbox);
    this.rank = mpi.rank;
    this.size = mpi.size;
    this.host = mpi.processorName();
    this.progress = progress;
    this.speed = speed;
  }

  enter(call: Call): void {
    this.recorder?.pause();
    this.progress.callBegins();
    this.call = call;
  }

  leave(): void {
    this.recorder?.resume();
  }

  start(task: Task): Operation {
    const run = new TaskRun(this, task);
    this.recorder?.posted(run);
    this.progress.start(run);
    return run;
  }

  cancel(transfer: Transfer): void {
    this.mailbox.cancel(transfer as Send | Receive);
    this.progress.notice();
  }

  wait<O extends Operation, T>(operation: O, conclude: (operation: O) => T): Promise<T> {
    if (operation.state === "pending" && !this.recorder) this.progress.linger(operation);
    if (operation.state === "pending" || operation.error || this.recorder) {
      return this.block(new OperationWait(operation, conclude));
    }
    this.progress.nudge();
    try {
      return Promise.resolve(conclude(operation));
    } catch (error) {
      return Promise.reject(error);
    }
  }

  waitAll<T>(operations: readonly Operation[], conclude: () => T): Promise<T> {
    return this.waitFor(operations, "all", conclude);
  }

  waitFor<T>(operations: readonly Operation[], quorum: Quorum, conclude: (indices: number[]) => T): Promise<T> {
    return this.block(new QuorumWait(operations, quorum, conclude));
  }

  test<T>(operations: readonly Operation[], quorum: Quorum, conclude: (indices: number[]) => T): Promise<T> {
    return this.block(new Glance(new QuorumWait(operations, quorum, conclude)));
  }

  probe(source: number, tag: number, context: number, blocking: boolean): Promise<ProbedMessage | undefined> {
    const search = new Search(() => this.mailbox.peek(source, tag, context));
    this.progress.probing++;
    return this.block(blocking ? search : new Glance(search)).finally(() => this.progress.probing--);
  }

  /** Takes as long as that work would on this machine. */
  compute(flops: number): Promise<void> {
    const start = this.readClock();
    return this.progress.block(new Delay(flops / this.speed())).then(() => this.recorder?.computed(flops, start));
  }

  sleep(seconds: number): Promise<void> {
    return this.block(new Delay(seconds));
  }

  readClock(): number {
    return (performance.now() - this.origin) / 1e3;
  }

  hostName(): string {
    return this.host;
  }

  /** An algorithm or a reduction has thrown, which no call can report. */
  fail(error: unknown): void {
    throw error;
  }

  private block<T>(wait: Wait<T>): Promise<T> {
    return this.progress.block(this.recorder?.watch(wait, this.call) ?? wait);
  }
}
