import type { SendMode } from "../mpi/device.ts";
import type { MpiError } from "../mpi/errors.ts";
import type { Matchable } from "../mpi/match-queue.ts";
import type { Call, OperationState } from "../mpi/operation.ts";
import type { Span } from "../mpi/span.ts";
import type { ObservedTask, ObservedTransfer } from "../runtime/listener.ts";
import type { Recorder } from "./recorder.ts";
import { Countdown } from "./wire/in-flight.ts";

/** What posts transfers: the rank's program, or one of its collectives. */
export interface Origin {
  readonly rank: number;
  readonly call: Call;
  readonly asParent: ObservedTask | undefined;
  readonly recorder: Recorder | undefined;
}

abstract class NativeTransfer extends Countdown implements ObservedTransfer {
  readonly rank: number;
  readonly call: Call;
  readonly parent: ObservedTask | undefined;
  readonly context: number;
  peer: number;
  tag: number;
  data: Span;
  state: OperationState = "pending";
  error: MpiError | undefined = undefined;
  /** Whether it will end as cancelled. */
  withdrawn: boolean = false;
  private readonly recorder: Recorder | undefined;

  constructor(origin: Origin, data: Span, peer: number, tag: number, context: number) {
    super();
    this.rank = origin.rank;
    this.call = origin.call;
    this.parent = origin.asParent;
    this.recorder = origin.recorder;
    this.context = context;
    this.peer = peer;
    this.tag = tag;
    this.data = data;
  }

  abstract get kind(): "send" | "receive";
  abstract get bytes(): number;

  protected finish(): void {
    this.state = this.withdrawn ? "cancelled" : "done";
    this.recorder?.completed(this);
  }
}

export class Send extends NativeTransfer {
  /** Among the messages to its peer. */
  number: number = 0;
  mode: SendMode = "standard";

  get kind(): "send" {
    return "send";
  }
  get bytes(): number {
    return this.data.byteLength;
  }
}

export class Receive extends NativeTransfer implements Matchable<Receive> {
  bytes: number = 0;
  earlier: Receive | undefined = undefined;
  later: Receive | undefined = undefined;
  ticket: number = 0;

  get kind(): "receive" {
    return "receive";
  }
  get source(): number {
    return this.peer;
  }
}
