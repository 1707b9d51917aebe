import type { Outage } from "../../models/profile.ts";
import type { SendMode } from "../../mpi/device.ts";
import type { MpiError } from "../../mpi/errors.ts";
import type { Matchable } from "../../mpi/match-queue.ts";
import type { Call, Operation, OperationState } from "../../mpi/operation.ts";
import type { Span } from "../../mpi/span.ts";
import type { ObservedOperation, ObservedTask, ObservedTransfer } from "../listener.ts";
import type { Lane } from "./lane.ts";
import type { Rank } from "./rank.ts";

/** Something that goes on when an operation is no longer pending. */
export interface Waiter {
  notify(operation: SimulatedOperation): void;
}

/** A line of execution that posts operations one after another: a rank's program, or one of its collectives. */
export interface Strand {
  readonly owner: Rank;
  /** Its work that takes time. Most strands never have any, so it is made on first use. */
  lane?: Lane;
}

export interface SimulatedOperation extends Operation {
  readonly owner: Rank;
  state: OperationState;
  error?: MpiError;
  waiter: Waiter | undefined;
  /** Seconds that it costs whoever waits for it, once. */
  overhead?: number;
}

export function addWaiter(operation: SimulatedOperation, waiter: Waiter): void {
  const earlier = operation.waiter;
  operation.waiter = earlier === undefined ? waiter : both(earlier, waiter);
}

function both(first: Waiter, second: Waiter): Waiter {
  return {
    notify(operation: SimulatedOperation): void {
      first.notify(operation);
      second.notify(operation);
    },
  };
}

export function complete(operation: SimulatedOperation & ObservedOperation, state: OperationState = "done"): void {
  const { waiter } = operation;
  const { simulation } = operation.owner;
  operation.state = state;
  operation.waiter = undefined;
  simulation.listener?.completed(operation, simulation.clock.now);
  waiter?.notify(operation);
}

export interface EarlyFlight {
  readonly start: number;
  /** Undefined while it is on the network. */
  end?: number;
  outage?: Outage;
  /** The receive that has matched it. */
  receive?: Receive;
}

// Here and in the other classes that a rank has one of, optional fields stay unset until needed, and so take no memory.

export class Send implements SimulatedOperation, ObservedTransfer, Matchable<Send> {
  readonly owner: Rank;
  readonly call: Call;
  readonly parent: ObservedTask | undefined;
  state: OperationState = "pending";
  error?: MpiError;
  waiter: Waiter | undefined = undefined;
  readonly context: number;
  readonly peer: number;
  readonly tag: number;
  readonly mode: SendMode;
  data: Span;
  /** Whether `data` is a copy from the pool. */
  copied: boolean = false;
  /** Whether it completes when it is posted, and not with its message. */
  detached: boolean = false;
  /** Its message, if that left before a receive matched it. */
  flight?: EarlyFlight;
  earlier: Send | undefined = undefined;
  later: Send | undefined = undefined;
  ticket: number = 0;

  constructor(origin: Origin, data: Span, destination: number, tag: number, context: number, mode: SendMode) {
    this.owner = origin.owner;
    this.call = origin.call;
    this.parent = origin.asParent;
    this.context = context;
    this.peer = destination;
    this.tag = tag;
    this.mode = mode;
    this.data = data;
  }

  get kind(): "send" {
    return "send";
  }
  get rank(): number {
    return this.owner.rank;
  }
  get source(): number {
    return this.owner.rank;
  }
  get bytes(): number {
    return this.data.byteLength;
  }
}

export class Receive implements SimulatedOperation, ObservedTransfer, Matchable<Receive> {
  readonly owner: Rank;
  readonly call: Call;
  readonly parent: ObservedTask | undefined;
  state: OperationState = "pending";
  error?: MpiError;
  waiter: Waiter | undefined = undefined;
  readonly context: number;
  peer: number;
  tag: number;
  data: Span;
  bytes: number = 0;
  overhead?: number;
  /** The send that it has matched, for as long as anything needs that. */
  send: Send | undefined = undefined;
  earlier: Receive | undefined = undefined;
  later: Receive | undefined = undefined;
  ticket: number = 0;

  constructor(origin: Origin, data: Span, source: number, tag: number, context: number) {
    this.owner = origin.owner;
    this.call = origin.call;
    this.parent = origin.asParent;
    this.context = context;
    this.peer = source;
    this.tag = tag;
    this.data = data;
  }

  get kind(): "receive" {
    return "receive";
  }
  get rank(): number {
    return this.owner.rank;
  }
  get source(): number {
    return this.peer;
  }
}

/** A strand, as its operations know it. */
export interface Origin extends Strand {
  readonly call: Call;
  readonly asParent: ObservedTask | undefined;
}
