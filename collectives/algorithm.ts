import type { Step, Steps } from "../src/mpi/device.ts";
import type { Operation } from "../src/mpi/operation.ts";
import type { Span } from "../src/mpi/span.ts";

export type { Operation, Step, Steps };

/**
 * One collective call's private line to the other ranks of its communicator.
 *
 * An algorithm is a generator: a method posts its message at once, and `yield` waits for it. The device steps the
 * generator itself, so the same code serves the blocking and the non-blocking form, and no step costs a promise.
 * Messages between two ranks arrive in order. A receive's span may be longer than its message.
 */
export interface Channel {
  readonly rank: number;
  readonly size: number;
  /** A blocking send: yield it at once. */
  send(data: Span, to: number): Operation;
  /** A non-blocking send: yield it later, alone or in an array. */
  isend(data: Span, to: number): Operation;
  /** Blocking if yielded at once, and non-blocking if yielded later. */
  receive(data: Span, from: number): Operation;
  /** A sendrecv; with oneself, a free copy. */
  exchange(send: Span, to: number, receive: Span, from: number): Step;
  /** Which ranks share a host. Use with `yield*`: the first call on a communicator may have to ask the others. */
  hosts(): Generator<Step, HostLayout, void>;
  /** The same line, narrowed to these ranks and numbered in their order. It must include this rank. */
  among(ranks: readonly number[]): Channel;
  /** Tells the user something, such as a fallback, once a job. */
  notice(text: string): void;
}

export interface HostLayout {
  /** The ranks on this rank's host, ascending. */
  readonly neighbours: readonly number[];
  /** The lowest rank of each host, ascending. */
  readonly leaders: readonly number[];
}

export interface Reduction {
  readonly commutative: boolean;
  /** Data may be cut only at multiples of this many elements: 2 for MINLOC, and Infinity if it may not be cut. */
  readonly grain: number;
  /** Stores `input op inout` in `inout`. `input` must come from the lower ranks, unless the op commutes. */
  combine(input: Span, inout: Span): void;
}

/** A buffer with a block for each rank: block `i` is `data.slice(displacements[i], counts[i])`. */
export interface BlockSpan {
  readonly data: Span;
  readonly counts: ArrayLike<number>;
  readonly displacements: ArrayLike<number>;
}

/**
 * The shape of each operation's algorithms. Arguments have been checked, and are null where only the root has them.
 * An algorithm never writes to `send`, except through `receive` when the call is in place. Then, in a reduction,
 * `send` and `receive` are the same memory; in a scatter, gather or allgather, the rank's own block lies in its place
 * in the whole. All-to-alls and reduce-scatter never see shared memory.
 */
export interface Algorithms {
  barrier(channel: Channel): Steps;
  bcast(channel: Channel, data: Span, root: number): Steps;
  scatter(channel: Channel, send: Span | null, receive: Span, root: number): Steps;
  scatterv(channel: Channel, send: BlockSpan | null, receive: Span, root: number): Steps;
  gather(channel: Channel, send: Span, receive: Span | null, root: number): Steps;
  gatherv(channel: Channel, send: Span, receive: BlockSpan | null, root: number): Steps;
  allgather(channel: Channel, send: Span, receive: Span): Steps;
  allgatherv(channel: Channel, send: Span, receive: BlockSpan): Steps;
  alltoall(channel: Channel, send: Span, receive: Span): Steps;
  alltoallv(channel: Channel, send: BlockSpan, receive: BlockSpan): Steps;
  reduce(channel: Channel, send: Span, receive: Span | null, op: Reduction, root: number): Steps;
  allreduce(channel: Channel, send: Span, receive: Span, op: Reduction): Steps;
  reduce_scatter(channel: Channel, send: Span, receive: Span, counts: ArrayLike<number>, op: Reduction): Steps;
  scan(channel: Channel, send: Span, receive: Span, op: Reduction): Steps;
  /** Leaves rank 0's `receive` as it is. */
  exscan(channel: Channel, send: Span, receive: Span, op: Reduction): Steps;
}

export type CollectiveName = keyof Algorithms;
