import type { Blocks, InPlace, MessageBuffer, Op, Source } from "./buffers.ts";
import type { Request } from "./requests.ts";

/**
 * Every rank of the communicator makes these calls, in the same order. Counts come from the buffers, whose lengths must
 * fit exactly. The root defaults to 0, and a buffer that only the root uses may be null elsewhere.
 */
export interface Collectives {
  /** Returns once every rank has called it. */
  barrier(): Promise<void>;
  /** Copies the root's buffer into every other rank's. */
  bcast(buffer: MessageBuffer, root?: number): Promise<void>;
  /** Cuts the root's `send` into equal blocks, and gives block `i` to rank `i`. The root's `recv` may be IN_PLACE. */
  scatter(send: MessageBuffer | null, recv: Source, root?: number): Promise<void>;
  /** A scatter of blocks of any size. */
  scatterv(send: Blocks | null, recv: Source, root?: number): Promise<void>;
  /** Lays the ranks' `send` end to end in the root's `recv`. The root's `send` may be IN_PLACE. */
  gather(send: Source, recv: MessageBuffer | null, root?: number): Promise<void>;
  /** A gather of blocks of any size. */
  gatherv(send: Source, recv: Blocks | null, root?: number): Promise<void>;
  /** A gather whose result every rank gets. */
  allgather(send: Source, recv: MessageBuffer): Promise<void>;
  /** An allgather of blocks of any size. */
  allgatherv(send: Source, recv: Blocks): Promise<void>;
  /** Block `j` of rank `i`'s `send` becomes block `i` of rank `j`'s `recv`. */
  alltoall(send: Source, recv: MessageBuffer): Promise<void>;
  /** An alltoall of blocks of any size. */
  alltoallv(send: Blocks | InPlace, recv: Blocks): Promise<void>;
  /** Combines the ranks' `send`, element by element, into the root's `recv`. The root's `send` may be IN_PLACE. */
  reduce(send: Source, recv: MessageBuffer | null, op: Op, root?: number): Promise<void>;
  /** A reduce whose result every rank gets. */
  allreduce(send: Source, recv: MessageBuffer, op: Op): Promise<void>;
  /**
   * A reduce of which rank `i` gets `counts[i]` elements.
   * In place, `recv` holds all the input, and starts with the result.
   */
  reduceScatter(send: Source, recv: MessageBuffer, counts: ArrayLike<number>, op: Op): Promise<void>;
  /** A reduceScatter in equal shares. */
  reduceScatterBlock(send: Source, recv: MessageBuffer, op: Op): Promise<void>;
  /** Gives rank `i` the reduction over ranks 0 to `i`. */
  scan(send: Source, recv: MessageBuffer, op: Op): Promise<void>;
  /** Gives rank `i` the reduction over ranks 0 to `i` - 1, and leaves rank 0's `recv` as it is. */
  exscan(send: Source, recv: MessageBuffer, op: Op): Promise<void>;

  /** Starts {@link barrier}. */
  ibarrier(): Request;
  /** Starts {@link bcast}. */
  ibcast(buffer: MessageBuffer, root?: number): Request;
  /** Starts {@link scatter}. */
  iscatter(send: MessageBuffer | null, recv: Source, root?: number): Request;
  /** Starts {@link scatterv}. */
  iscatterv(send: Blocks | null, recv: Source, root?: number): Request;
  /** Starts {@link gather}. */
  igather(send: Source, recv: MessageBuffer | null, root?: number): Request;
  /** Starts {@link gatherv}. */
  igatherv(send: Source, recv: Blocks | null, root?: number): Request;
  /** Starts {@link allgather}. */
  iallgather(send: Source, recv: MessageBuffer): Request;
  /** Starts {@link allgatherv}. */
  iallgatherv(send: Source, recv: Blocks): Request;
  /** Starts {@link alltoall}. */
  ialltoall(send: Source, recv: MessageBuffer): Request;
  /** Starts {@link alltoallv}. */
  ialltoallv(send: Blocks | InPlace, recv: Blocks): Request;
  /** Starts {@link reduce}. */
  ireduce(send: Source, recv: MessageBuffer | null, op: Op, root?: number): Request;
  /** Starts {@link allreduce}. */
  iallreduce(send: Source, recv: MessageBuffer, op: Op): Request;
  /** Starts {@link reduceScatter}. */
  ireduceScatter(send: Source, recv: MessageBuffer, counts: ArrayLike<number>, op: Op): Request;
  /** Starts {@link reduceScatterBlock}. */
  ireduceScatterBlock(send: Source, recv: MessageBuffer, op: Op): Request;
  /** Starts {@link scan}. */
  iscan(send: Source, recv: MessageBuffer, op: Op): Request;
  /** Starts {@link exscan}. */
  iexscan(send: Source, recv: MessageBuffer, op: Op): Request;
}
