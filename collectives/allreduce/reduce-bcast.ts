import type { Algorithms, Steps } from "../algorithm.ts";
import { binomial as binomialBcast } from "../bcast/binomial.ts";
import { binomial as binomialReduce } from "../reduce/binomial.ts";

/** A reduce to rank 0, then a broadcast from it. */
export function reduceThenBcast(reduce: Algorithms["reduce"], bcast: Algorithms["bcast"]): Algorithms["allreduce"] {
  return function* (channel, send, receive, op): Steps {
    yield* reduce(channel, send, channel.rank === 0 ? receive : null, op, 0);
    yield* bcast(channel, receive, 0);
  };
}

export const binomial: Algorithms["allreduce"] = reduceThenBcast(binomialReduce, binomialBcast);
