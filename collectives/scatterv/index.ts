import type { Algorithms } from "../algorithm.ts";
import { unequalBlocks } from "../blocks.ts";
import type { Listings } from "../listing.ts";
import { concurrent } from "./concurrent.ts";
import { linear } from "./linear.ts";

function onUnequalBlocks(algorithm: typeof linear): Algorithms["scatterv"] {
  return (channel, send, receive, root) => algorithm(channel, send && unequalBlocks(send), receive, root);
}

export const scatterv = {
  concurrent: { run: onUnequalBlocks(concurrent), summary: "the root sends to all ranks at once" },
  linear: { run: onUnequalBlocks(linear), summary: "the root sends to one rank after the other" },
} satisfies Listings<"scatterv">;
