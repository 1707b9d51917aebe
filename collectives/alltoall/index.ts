import type { Algorithms } from "../algorithm.ts";
import { concurrent } from "../alltoallv/concurrent.ts";
import { pairwise } from "../alltoallv/pairwise.ts";
import { shift } from "../alltoallv/shift.ts";
import { equalBlocks } from "../blocks.ts";
import { type Listings, POWER_OF_TWO } from "../listing.ts";
import { bruck } from "./bruck.ts";

function onEqualBlocks(algorithm: typeof shift): Algorithms["alltoall"] {
  return (channel, send, receive) =>
    algorithm(channel, equalBlocks(send, channel.size), equalBlocks(receive, channel.size));
}

export const alltoall = {
  pair: {
    run: onEqualBlocks(pairwise),
    summary: "step i swaps blocks with rank xor i",
    limit: { need: POWER_OF_TWO, otherwise: "ring" },
  },
  ring: { run: onEqualBlocks(shift), summary: "step i sends to the rank i ahead" },
  bruck: { run: bruck, summary: "round k forwards about half the blocks to the rank 2^k ahead" },
  basic_linear: { run: onEqualBlocks(concurrent("backwards")), summary: "all ranks send to all at once" },
} satisfies Listings<"alltoall">;
