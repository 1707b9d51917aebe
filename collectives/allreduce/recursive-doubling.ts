import type { Algorithms, Steps } from "../algorithm.ts";
import { folded } from "./folded.ts";

/**
 * Recursive doubling: in round k a rank swaps its whole sum with the rank that differs in bit k. Both put the lower
 * rank's first, so that all ranks end with the same bits whatever the op.
 */
export const recursiveDoubling: Algorithms["allreduce"] = folded(function* (channel, fold, result, op): Steps {
  let sum = result;
  let inbox = result.scratch();
  for (let bit = 1; bit < fold.players; bit *= 2) {
    const peer = fold.rankOf(fold.me ^ bit);
    yield channel.exchange(sum, peer, inbox, peer);
    const lower = peer < channel.rank ? inbox : sum;
    if (lower === sum) sum = inbox;
    inbox = lower;
    op.combine(lower, sum);
  }
  result.copyFrom(sum);
});
