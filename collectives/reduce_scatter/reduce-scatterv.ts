import type { Algorithms, Steps } from "../algorithm.ts";
import { startsOf } from "../blocks.ts";

/** A reduce of the whole vector to rank 0, then a scatter from it. */
export function reduceThenScatter(
  reduce: Algorithms["reduce"],
  scatterv: Algorithms["scatterv"],
): Algorithms["reduce_scatter"] {
  return function* (channel, send, receive, counts, op): Steps {
    const data = channel.rank === 0 ? send.scratch() : null;
    yield* reduce(channel, send, data, op, 0);
    yield* scatterv(channel, data && { data, counts, displacements: startsOf(counts) }, receive, 0);
  };
}
