import type { Algorithms } from "../algorithm.ts";
import { unequalBlocks } from "../blocks.ts";
import { type Listings, POWER_OF_TWO } from "../listing.ts";
import { isPowerOfTwo } from "../ranks.ts";
import { concurrent } from "./concurrent.ts";
import { pairwise } from "./pairwise.ts";
import { shift } from "./shift.ts";

function onUnequalBlocks(algorithm: typeof shift): Algorithms["alltoallv"] {
  return (channel, send, receive) => algorithm(channel, unequalBlocks(send), unequalBlocks(receive));
}

/** SimGrid's `ring` for this operation alone is a pairwise swap where it can be. */
const pairwiseOrShift: typeof shift = (channel, send, receive) =>
  (isPowerOfTwo(channel.size) ? pairwise : shift)(channel, send, receive);

export const alltoallv = {
  pair: {
    run: onUnequalBlocks(pairwise),
    summary: "step i swaps blocks with rank xor i",
    limit: { need: POWER_OF_TWO, otherwise: "ring" },
  },
  ring: {
    run: onUnequalBlocks(pairwiseOrShift),
    summary: "step i sends to the rank i ahead; as pair for a power of two",
  },
  ompi_basic_linear: { run: onUnequalBlocks(concurrent("in rank order")), summary: "all ranks send to all at once" },
} satisfies Listings<"alltoallv">;
