import type { MpiError } from "./errors.ts";
import { Span } from "./span.ts";

export const ANY_SOURCE = -1;
export const ANY_TAG = -1;

/** A class of its own, or its infinite length would make V8 box that of every Span. */
class UnlimitedSpan extends Span {}

/** As a receive's buffer: takes a message of any size. The device replaces `data` by the bytes that came. */
export const ANY_SIZE: Span = new UnlimitedSpan(Uint8Array, null, 0, Number.POSITIVE_INFINITY);

/** The MPI call that something stems from. Calls are interned, so that an operation pays one field for this. */
export interface Call {
  /** As the program spells it: "isend", "bcastValue", "waitAll". */
  readonly name: string;
  /** The program's call site; see `Job.describeSite`. */
  readonly site: number;
}

export type OperationState = "pending" | "done" | "cancelled";

/** Something started on a device. The device makes it, and alone changes it. */
export interface Operation {
  readonly kind: "send" | "receive" | "task";
  readonly call: Call;
  readonly state: OperationState;
  /** Set when it is done but failed. */
  readonly error?: MpiError;
}

/** Who a message is from or for, and how large it is. */
export interface Envelope {
  /** A rank of the world. */
  readonly peer: number;
  readonly tag: number;
  readonly bytes: number;
}

/** A message that waits for its receive. */
export interface ProbedMessage extends Envelope {
  /** The size of the sender's elements, where the device can tell. */
  readonly elementBytes?: number;
}

/** One side of a message. Once a receive is done, its envelope is that of the message that it matched. */
export interface Transfer extends Operation, Envelope {
  readonly kind: "send" | "receive";
  readonly context: number;
  readonly data: Span;
}
