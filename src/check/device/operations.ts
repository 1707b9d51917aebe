import type { SendMode } from "../../mpi/device.ts";
import type { MpiError } from "../../mpi/errors.ts";
import { ANY_SOURCE, ANY_TAG, type Call, type OperationState, type Transfer } from "../../mpi/operation.ts";
import { ValueSpan } from "../../mpi/serialized.ts";
import type { Span } from "../../mpi/span.ts";
import type { Filler } from "./filler.ts";
import type { Stamp } from "./stamp.ts";
import type { TaskRun } from "./task-run.ts";

/** Who posts an operation: a rank's program, or one of its collectives. */
export interface Origin {
  readonly rank: number;
  readonly call: Call;
  readonly stamp: Stamp;
  readonly asParent: TaskRun | undefined;
}

export interface Pattern {
  /** May be ANY_SOURCE. */
  readonly source: number;
  /** May be ANY_TAG. */
  readonly wantedTag: number;
  readonly context: number;
}

export abstract class CheckedOperation {
  abstract readonly kind: "send" | "receive" | "task";
  readonly rank: number;
  /** Counts the operations of the execution, in the order of their posting. */
  readonly serial: number;
  readonly call: Call;
  readonly parent: TaskRun | undefined;
  readonly posted: Stamp;
  state: OperationState = "pending";
  error: MpiError | undefined = undefined;
  /** What its completion depends on. */
  completed: Stamp;
  /** The turn of its rank in which a wait or test reported it. */
  seenInTurn: number = Number.POSITIVE_INFINITY;

  constructor(origin: Origin, serial: number) {
    this.rank = origin.rank;
    this.serial = serial;
    this.call = origin.call;
    this.parent = origin.asParent;
    this.posted = origin.stamp;
    this.completed = origin.stamp;
  }
}

/**
 * Whether a cancel comes in time is decided when the transfer is posted. A doomed one never matches, and a spared one
 * ignores the cancel. An execution that proves its guess wrong is dropped.
 */
export type Fate = "doomed" | "spared";

abstract class CheckedTransfer extends CheckedOperation {
  peer: number;
  tag: number;
  readonly context: number;
  data: Span;
  /** A hash of the data sent. */
  content: number = 0;
  /** Only where the program may cancel. */
  fate: Fate | undefined = undefined;
  cancelledInTurn: number = Number.POSITIVE_INFINITY;

  constructor(origin: Origin, serial: number, data: Span, peer: number, tag: number, context: number) {
    super(origin, serial);
    this.data = data;
    this.peer = peer;
    this.tag = tag;
    this.context = context;
  }
}

export class Send extends CheckedTransfer implements Transfer {
  readonly kind: "send" = "send";
  readonly bytes: number = this.data.byteLength;
  readonly isValue: boolean = this.data instanceof ValueSpan;
  mode: SendMode = "standard";
  /** Whether it was complete as soon as it was posted, which puts it beyond a cancel. */
  buffered: boolean = false;
  /** Its place among all messages from its rank to its peer. */
  position: number = 0;
  receive: Receive | undefined = undefined;
  /** Once a probe has shown a message, every later probe for it succeeds. */
  probed: boolean = false;

  get standard(): boolean {
    return this.mode === "standard" || this.mode === "immediate";
  }
}

export class Receive extends CheckedTransfer implements Transfer, Pattern {
  readonly kind: "receive" = "receive";
  readonly source: number = this.peer;
  readonly wantedTag: number = this.tag;
  bytes: number = 0;
  send: Send | undefined = undefined;
  /** Whether the message goes into the buffer at the match, because no wait will put it there. */
  landsAtOnce: boolean = this.parent !== undefined;
  landed: boolean = false;
  filler: Filler | undefined = undefined;
  /** The senders that the search has ruled out for it. */
  refused: Set<number> | undefined = undefined;
}

export function accepts({ source, wantedTag, context }: Pattern, send: Send): boolean {
  return (
    context === send.context &&
    (source === ANY_SOURCE || source === send.rank) &&
    (wantedTag === ANY_TAG || wantedTag === send.tag)
  );
}
