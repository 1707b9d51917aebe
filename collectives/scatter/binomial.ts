import type { Span } from "../../src/mpi/span.ts";
import type { Algorithms, Steps } from "../algorithm.ts";
import { rotated } from "../blocks.ts";
import { behind, treeReach } from "../ranks.ts";

/**
 * Binomial tree: a rank receives the blocks of its whole subtree, and passes each child those of the child's.
 * Serving the largest subtree first takes ⌈log2 p⌉ rounds; nearest first, the deepest subtree is the last to start.
 */
export function binomial(order: "largest first" | "nearest first"): Algorithms["scatter"] {
  return function* (channel, send, receive, root): Steps {
    const { size } = channel;
    const me = behind(channel.rank, root, size);
    const reach = treeReach(me, size);
    const ranks = Math.min(reach, size - me);
    let subtree: Span;
    if (me === 0) subtree = rotated(send as Span, root * ((send as Span).length / size));
    else {
      subtree = ranks === 1 ? receive : receive.scratch(ranks * receive.length);
      yield channel.receive(subtree, (root + me - reach) % size);
    }
    const block = subtree.length / ranks;
    receive.copyFrom(subtree.slice(0, block));
    for (let step = 1; step < reach; step *= 2) {
      const distance = order === "nearest first" ? step : reach / (2 * step);
      if (distance >= ranks) continue;
      const share = subtree.slice(distance * block, Math.min(distance, ranks - distance) * block);
      yield channel.send(share, (root + me + distance) % size);
    }
  };
}
