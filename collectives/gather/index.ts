import type { Algorithms } from "../algorithm.ts";
import { equalBlocks } from "../blocks.ts";
import { concurrent } from "../gatherv/concurrent.ts";
import { linear } from "../gatherv/linear.ts";
import type { Listings } from "../listing.ts";
import { binomial } from "./binomial.ts";

function onEqualBlocks(algorithm: typeof linear): Algorithms["gather"] {
  return (channel, send, receive, root) =>
    algorithm(channel, send, receive && equalBlocks(receive, channel.size), root);
}

export const gather = {
  ompi_binomial: { run: binomial, summary: "binomial tree, nearest child first" },
  ompi_basic_linear: { run: onEqualBlocks(linear), summary: "the root receives from one rank after the other" },
  concurrent: { run: onEqualBlocks(concurrent), summary: "the root receives from all ranks at once" },
} satisfies Listings<"gather">;
