import type { Call, Operation } from "../mpi/operation.ts";
import { Listener, type ObservedOperation } from "../runtime/listener.ts";

/** The calls that only post something. They get no `waited`, and take no time to speak of. */
const POSTING_CALL: RegExp = /^(i|start)/;

/** Turns a run's events into each rank's states, which follow one another and never overlap. */
export abstract class Timeline extends Listener {
  /** When each rank's last state ended. */
  private readonly reached: Float64Array;
  /** Each rank's latest operation that is still pending: what it is stuck on, if the run is cut short. */
  private readonly pending: (ObservedOperation | undefined)[];

  constructor(ranks: number) {
    super();
    this.reached = new Float64Array(ranks);
    this.pending = new Array(ranks).fill(undefined);
  }

  /** `call` is undefined for computation. */
  protected abstract state(rank: number, call: Call | undefined, start: number, end: number): void;
  protected abstract finish(time: number): void;

  override computed(rank: number, _flops: number, start: number, end: number): void {
    this.advance(rank, undefined, start, end);
  }

  override posted(operation: ObservedOperation, time: number): void {
    if (operation.kind !== "task" && operation.parent) return;
    this.pending[operation.rank] = operation;
    if (POSTING_CALL.test(operation.call.name)) this.advance(operation.rank, operation.call, time, time);
  }

  override completed(operation: ObservedOperation): void {
    if (this.pending[operation.rank] === operation) this.pending[operation.rank] = undefined;
  }

  override waited(rank: number, call: Call, _operations: readonly Operation[], start: number, end: number): void {
    this.advance(rank, call, start, end);
  }

  override finished(rank: number): void {
    this.pending[rank] = undefined;
  }

  override close(time: number): void {
    for (const operation of this.pending) if (operation) this.advance(operation.rank, operation.call, 0, time);
    this.finish(time);
  }

  /** Calls that overlap, as under Promise.all, each show from where the one before ended. */
  private advance(rank: number, call: Call | undefined, start: number, end: number): void {
    const from = Math.max(start, this.reached[rank]);
    this.reached[rank] = Math.max(from, end);
    this.state(rank, call, from, this.reached[rank]);
  }
}
