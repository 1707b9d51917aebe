import type { Call, Operation, ProbedMessage, Transfer } from "./operation.ts";
import type { Span } from "./span.ts";

/** MPI's send modes. An `immediate` send is a standard one that its caller does not wait for at once. */
export type SendMode = "standard" | "immediate" | "synchronous" | "immediate-synchronous" | "buffered";

/**
 * Posts messages. Peers are ranks of the world. A message matches only receives of its own context, and messages
 * between two ranks match in the order of their posting. Arguments have been checked by the caller.
 */
export interface Port {
  /** `data` must stay as it is until the send is done, which may be at once. */
  send(data: Span, destination: number, tag: number, context: number, mode: SendMode): Transfer;
  /** `data` may be ANY_SIZE, `source` ANY_SOURCE and `tag` ANY_TAG. */
  receive(data: Span, source: number, tag: number, context: number): Transfer;
}

/** What a task yields, to go on once it is done. */
export type Step = Operation | readonly Operation[];
export type Steps = Generator<Step, void, void>;

/** The outline of a collective call, for traces and for messages to the user. */
export interface CollectiveOutline {
  /** The blocking, buffer form of the call: "bcast", "alltoallv"; or the communicator call: "split". */
  readonly operation: string;
  /** The communicator's context, which is 0 for the world. */
  readonly context: number;
  readonly size: number;
  /** In the communicator's ranks. */
  readonly root?: number;
  /** Bytes of one block, or of each rank's block in the v forms. Undefined where sizes follow the values sent. */
  readonly sendBytes?: number | readonly number[];
  readonly receiveBytes?: number | readonly number[];
  /** Bytes of one element, on whose bounds reductions cut their data. */
  readonly elementBytes?: number;
}

/**
 * A sequence of messages that the device drives by itself, whatever its rank is doing: every collective is one.
 * An MpiError from `steps`, or from an operation that it yields, ends the task with that error.
 */
export interface Task {
  steps(port: Port): Steps;
  /** Called only when someone asks, so it may be slow. */
  outline(): CollectiveOutline;
}

/** How many of some operations a wait or test is for. */
export type Quorum = "any" | "some" | "all";

/**
 * The primitives of one rank, on which all of MPI is written. The simulator, the model checker and real MPI each
 * implement them. Every MPI call brackets its synchronous part with `enter` and `leave`, without nesting.
 */
export interface Device extends Port {
  readonly rank: number;
  readonly size: number;

  /** The program's own code stops here; what is posted or awaited until `leave` belongs to `call`. */
  enter(call: Call): void;
  leave(): void;

  start(task: Task): Operation;
  /** Withdraws a transfer that nothing has matched yet, or else does nothing. */
  cancel(transfer: Transfer): void;
  /** The program has freed its request, so no wait or test will report the transfer. */
  abandon?(transfer: Transfer): void;

  /**
   * Settles as `conclude` does, which is called once the operation is no longer pending, also after an error.
   * Passing the conclusion in, instead of chaining it, keeps a blocking call to one promise.
   */
  wait<O extends Operation, T>(operation: O, conclude: (operation: O) => T): Promise<T>;
  /** The same, for when none of the operations is pending. */
  waitAll<T>(operations: readonly Operation[], conclude: () => T): Promise<T>;
  /** Waits for the quorum; `conclude` gets the indices of the operations to report, in ascending order. */
  waitFor<T>(operations: readonly Operation[], quorum: "any" | "some", conclude: (indices: number[]) => T): Promise<T>;
  /** Like `waitFor`, but gives no indices rather than wait. Polling with it lets the other ranks advance. */
  test<T>(operations: readonly Operation[], quorum: Quorum, conclude: (indices: number[]) => T): Promise<T>;
  /** The message that such a receive would match. Undefined only when there is none and `blocking` is off. */
  probe(source: number, tag: number, context: number, blocking: boolean): Promise<ProbedMessage | undefined>;

  compute(flops: number): Promise<void>;
  sleep(seconds: number): Promise<void>;
  /** Seconds since the job began. It includes work that is still being played out, and never goes back. */
  readClock(): number;
  hostName(): string;
}
