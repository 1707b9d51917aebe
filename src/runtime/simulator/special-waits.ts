import type { ClockEvent } from "../../kernel/clock.ts";
import { NOT_QUEUED } from "../../kernel/event-queue.ts";
import type { Quorum } from "../../mpi/device.ts";
import type { Operation, ProbedMessage } from "../../mpi/operation.ts";
import { finishedIndices } from "../../mpi/quorum.ts";
import { addWaiter, type SimulatedOperation } from "./operations.ts";
import type { Rank } from "./rank.ts";
import { NOTHING, operationsOf, payOverhead, Wait } from "./wait.ts";

/** waitAny and waitSome. */
export class QuorumWait extends Wait {
  protected indices: number[] = [];
  private readonly quorum: Quorum;

  constructor(owner: Rank, operations: readonly Operation[], quorum: Quorum, conclude: (indices: number[]) => unknown) {
    super(owner, operations, () => conclude(this.indices));
    this.quorum = quorum;
  }

  override get reported(): readonly Operation[] {
    return this.indices.map((index) => this.operations[index]);
  }

  override begin(): void {
    if (this.select()) this.proceed();
    else for (const operation of this.operations) addWaiter(operation, this);
  }

  override notify(): void {
    if (this.woken) return;
    for (const operation of this.operations) if (operation.waiter === this) operation.waiter = undefined;
    this.proceed();
  }

  /** Chooses as late as it can, so that `waitSome` reports all that ended at the same moment. */
  override take(): void {
    if (this.indices.length === 0 && this.select() && this.owner.lane?.busy)
      this.owner.simulation.scheduler.enqueue(this);
    else super.take();
  }

  protected select(): boolean {
    this.indices = finishedIndices(this.operations, this.quorum);
    for (const index of this.indices) payOverhead(this.operations[index], this.owner);
    return this.indices.length > 0;
  }

  private get operations(): readonly SimulatedOperation[] {
    return operationsOf(this.awaited);
  }
}

/** The tests. The poll has been paid for by the time it begins. */
export class TestWait extends QuorumWait {
  override begin(): void {
    this.owner.simulation.polling.record(this.owner, "test", this.select(), () => this.proceed());
  }
}

export class ProbeWait extends Wait {
  readonly source: number;
  readonly tag: number;
  readonly context: number;
  private readonly blocking: boolean;
  private found: ProbedMessage | undefined = undefined;

  constructor(owner: Rank, source: number, tag: number, context: number, blocking: boolean) {
    super(owner, NOTHING, () => this.found);
    this.source = source;
    this.tag = tag;
    this.context = context;
    this.blocking = blocking;
  }

  override begin(): void {
    const { rank, simulation } = this.owner;
    const send = simulation.transport.peek(rank, this.source, this.tag, this.context);
    if (send) {
      this.found = {
        peer: send.rank,
        tag: send.tag,
        bytes: send.bytes,
        elementBytes: send.data.elementBytes,
      };
    }
    if (!this.blocking) simulation.polling.record(this.owner, "iprobe", send !== undefined, () => this.proceed());
    else if (send) this.proceed();
    else simulation.transport.onUnexpected(rank, () => this.begin());
  }
}

export class SleepWait extends Wait implements ClockEvent {
  position: number = NOT_QUEUED;
  private readonly seconds: number;

  constructor(owner: Rank, seconds: number) {
    super(owner, NOTHING, () => undefined);
    this.seconds = seconds;
  }

  override begin(): void {
    const { clock } = this.owner.simulation;
    clock.schedule(this, clock.now + this.seconds);
  }

  fire(): void {
    this.proceed();
  }
}

/** Concludes `compute`, which waits for nothing but the rank's own lane, and marks its Wait as such. */
export function afterComputing(): void {}
