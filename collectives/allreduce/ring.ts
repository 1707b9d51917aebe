import type { Span } from "../../src/mpi/span.ts";
import type { Algorithms, Channel, Reduction, Steps } from "../algorithm.ts";
import { circulate } from "../allgatherv/ring.ts";
import { binomial } from "../bcast/binomial.ts";
import { equalBlocks, shareOf } from "../blocks.ts";
import { concurrent } from "../reduce/concurrent.ts";
import { sumAroundRing } from "../reduce_scatter/ring.ts";
import { reduceThenBcast } from "./reduce-bcast.ts";

/** As in SimGrid, what does not divide among the ranks goes through its default allreduce. */
const allreduceRemainder: Algorithms["allreduce"] = reduceThenBcast(concurrent, binomial);

/** A reduce-scatter, then an allgather, both around a ring: 2 (p - 1) steps, each with a p-th of the vector. */
export function* ring(channel: Channel, send: Span, receive: Span, op: Reduction): Steps {
  const share = shareOf(send, channel.size, op.grain);
  if (share === 0) return yield* allreduceRemainder(channel, send, receive, op);
  const whole = share * channel.size;
  const own = equalBlocks(send.slice(0, whole), channel.size);
  const result = equalBlocks(receive.slice(0, whole), channel.size);
  yield* sumAroundRing(channel, own, result(channel.rank), share, op);
  yield* circulate(channel, result);
  const rest = send.length - whole;
  if (rest > 0) yield* allreduceRemainder(channel, send.slice(whole, rest), receive.slice(whole, rest), op);
}
