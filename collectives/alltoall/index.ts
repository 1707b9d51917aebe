import type { Algorithms } from "../algorithm.ts";
import { pairwise } from "../alltoallv/pairwise.ts";
import { shift } from "../alltoallv/shift.ts";
import { equalBlocks } from "../blocks.ts";
import { type Listings, POWER_OF_TWO } from "../listing.ts";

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
} satisfies Listings<"alltoall">;
