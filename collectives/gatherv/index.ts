import type { Algorithms } from "../algorithm.ts";
import { unequalBlocks } from "../blocks.ts";
import type { Listings } from "../listing.ts";
import { concurrent } from "./concurrent.ts";
import { linear } from "./linear.ts";

function onUnequalBlocks(algorithm: typeof linear): Algorithms["gatherv"] {
  return (channel, send, receive, root) => algorithm(channel, send, receive && unequalBlocks(receive), root);
}

export const gatherv = {
  concurrent: { run: onUnequalBlocks(concurrent), summary: "the root receives from all ranks at once" },
  linear: { run: onUnequalBlocks(linear), summary: "the root receives from one rank after the other" },
} satisfies Listings<"gatherv">;
