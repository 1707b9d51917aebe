import type { Algorithms, Steps } from "../algorithm.ts";
import { halvesByPiece, reduceByHalving } from "../halving.ts";
import { folded } from "./folded.ts";

/** Rabenseifner: a reduce-scatter by recursive halving, then the same rounds backwards as an allgather. */
export const rabenseifner: Algorithms["allreduce"] = folded(function* (channel, fold, sum, op): Steps {
  const { me, players } = fold;
  const partOf = halvesByPiece(sum, players, op.grain);
  yield* reduceByHalving(channel, fold, partOf, op);
  for (let bit = players >> 1; bit > 0; bit >>= 1) {
    const peer = fold.rankOf(me ^ bit);
    yield channel.exchange(partOf(me, 2 * bit), peer, partOf(me ^ bit, 2 * bit), peer);
  }
});
