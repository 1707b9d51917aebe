import type { Algorithms } from "../algorithm.ts";
import { equalBlocks } from "../blocks.ts";
import type { Listings } from "../listing.ts";
import { concurrent } from "../scatterv/concurrent.ts";
import { linear } from "../scatterv/linear.ts";
import { binomial } from "./binomial.ts";

function onEqualBlocks(algorithm: typeof linear): Algorithms["scatter"] {
  return (channel, send, receive, root) => algorithm(channel, send && equalBlocks(send, channel.size), receive, root);
}

export const scatter = {
  binomial: { run: binomial("largest first"), summary: "binomial tree, largest subtree first" },
  ompi_binomial: { run: binomial("nearest first"), summary: "binomial tree, nearest child first" },
  ompi_basic_linear: { run: onEqualBlocks(linear), summary: "the root sends to one rank after the other" },
  concurrent: { run: onEqualBlocks(concurrent), summary: "the root sends to all ranks at once" },
} satisfies Listings<"scatter">;
