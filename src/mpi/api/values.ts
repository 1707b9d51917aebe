import type { ValueOp } from "./buffers.ts";
import type { Received, Request } from "./requests.ts";

/** Calls on any structured-clonable value. The receiver gets a copy; the cost follows its serialized size. */
export interface Values {
  sendValue(value: unknown, dest: number, tag?: number): Promise<void>;
  /** Starts a sendValue. The value is copied at once. */
  isendValue(value: unknown, dest: number, tag?: number): Request;
  /** The receive is posted at once, so awaiting the promise later makes it non-blocking. */
  recvValue<T>(source?: number, tag?: number): Promise<Received<T>>;
  sendrecvValue<T>(
    value: unknown,
    dest: number,
    sendTag?: number,
    source?: number,
    recvTag?: number,
  ): Promise<Received<T>>;
  /** The root's value, on every rank. */
  bcastValue<T>(value: T | undefined, root?: number): Promise<T>;
  /** Gives rank `i` the root's `values[i]`. */
  scatterValue<T>(values: readonly T[] | undefined, root?: number): Promise<T>;
  /** The ranks' values in order on the root, and undefined elsewhere. */
  gatherValue<T>(value: T, root?: number): Promise<T[] | undefined>;
  allgatherValue<T>(value: T): Promise<T[]>;
  /** Sends `values[i]` to rank `i`, and gives what each rank sent here. */
  alltoallValue<T>(values: readonly T[]): Promise<T[]>;
  /** The ranks' values combined in rank order on the root, and undefined elsewhere. Ops apply to arrays by element. */
  reduceValue<T>(value: T, op: ValueOp<T>, root?: number): Promise<T | undefined>;
  allreduceValue<T>(value: T, op: ValueOp<T>): Promise<T>;
  /** The values of ranks 0 to this one, combined. */
  scanValue<T>(value: T, op: ValueOp<T>): Promise<T>;
  /** The values of the lower ranks, combined; undefined on rank 0. */
  exscanValue<T>(value: T, op: ValueOp<T>): Promise<T | undefined>;
}
