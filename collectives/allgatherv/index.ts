import type { Algorithms } from "../algorithm.ts";
import { unequalBlocks } from "../blocks.ts";
import type { Listings } from "../listing.ts";
import { POWER_OF_TWO } from "../listing.ts";
import { concurrent } from "./concurrent.ts";
import { bruck, recursiveDoubling } from "./packed.ts";
import { pairwise } from "./pairwise.ts";
import { ring } from "./ring.ts";
import { shift } from "./shift.ts";

function onUnequalBlocks(algorithm: typeof shift): Algorithms["allgatherv"] {
  return (channel, send, receive) => algorithm(channel, send, unequalBlocks(receive));
}

export const allgatherv = {
  ring: { run: onUnequalBlocks(shift), summary: "step i sends one's own block to the rank i ahead" },
  pair: {
    run: onUnequalBlocks(pairwise),
    summary: "step i swaps own blocks with rank xor i",
    limit: { need: POWER_OF_TWO, otherwise: "ring" },
  },
  mpich_ring: {
    run: onUnequalBlocks(ring),
    summary: "a true ring: each block is forwarded from neighbour to neighbour",
  },
  ompi_bruck: { run: bruck, summary: "round k sends all blocks so far to the rank 2^k behind" },
  mpich_rdb: { run: recursiveDoubling, summary: "round k swaps all blocks so far with rank xor 2^k" },
  concurrent: { run: onUnequalBlocks(concurrent), summary: "all ranks send to all at once" },
} satisfies Listings<"allgatherv">;
