import type { Span } from "../../src/mpi/span.ts";
import type { Algorithms, Channel, Reduction, Steps } from "../algorithm.ts";
import { circulate } from "../allgatherv/ring.ts";
import { binomial } from "../bcast/binomial.ts";
import { equalBlocks, shareOf } from "../blocks.ts";
import { behind } from "../ranks.ts";
import { concurrent } from "../reduce/concurrent.ts";
import { reduceThenBcast } from "./reduce-bcast.ts";

/** As in SimGrid, what does not divide among the ranks goes through its default allreduce. */
const allreduceRemainder: Algorithms["allreduce"] = reduceThenBcast(concurrent, binomial);

/** A reduce-scatter, then an allgather, both around a ring: 2 (p - 1) steps, each with a p-th of the vector. */
export function* ring(channel: Channel, send: Span, receive: Span, op: Reduction): Steps {
  const { rank, size } = channel;
  const share = shareOf(send, size, op.grain);
  if (share === 0) return yield* allreduceRemainder(channel, send, receive, op);
  const whole = share * size;
  const piece = equalBlocks(receive.slice(0, whole), size);
  const inbox = receive.scratch(share);
  receive.copyFrom(send);
  // A piece's sum starts at the rank after its owner, and is complete when it has come round to the owner.
  for (let step = 1; step < size; step++) {
    yield channel.exchange(piece(behind(rank, step, size)), (rank + 1) % size, inbox, behind(rank, 1, size));
    op.combine(inbox, piece(behind(rank, step + 1, size)));
  }
  yield* circulate(channel, piece);
  const rest = receive.slice(whole, send.length - whole);
  if (rest.length > 0) yield* allreduceRemainder(channel, rest, rest, op);
}
