import type { Algorithms } from "../algorithm.ts";
import { concurrent } from "../allgatherv/concurrent.ts";
import { pairwise } from "../allgatherv/pairwise.ts";
import { ring } from "../allgatherv/ring.ts";
import { shift } from "../allgatherv/shift.ts";
import { equalBlocks } from "../blocks.ts";
import type { Listings } from "../listing.ts";
import { EVEN, POWER_OF_TWO } from "../listing.ts";
import { bruck } from "./bruck.ts";
import { neighbourExchange } from "./neighbour-exchange.ts";
import { recursiveDoubling } from "./recursive-doubling.ts";

function onEqualBlocks(algorithm: typeof shift): Algorithms["allgather"] {
  return (channel, send, receive) => algorithm(channel, send, equalBlocks(receive, channel.size));
}

export const allgather = {
  ring: { run: onEqualBlocks(shift), summary: "step i sends one's own block to the rank i ahead" },
  pair: {
    run: onEqualBlocks(pairwise),
    summary: "step i swaps own blocks with rank xor i",
    limit: { need: POWER_OF_TWO, otherwise: "ring" },
  },
  NTSLR: { run: onEqualBlocks(ring), summary: "a true ring: each block is forwarded from neighbour to neighbour" },
  bruck: { run: bruck, summary: "round k sends all blocks so far to the rank 2^k behind" },
  rdb: { run: recursiveDoubling, summary: "round k swaps all blocks so far with rank xor 2^k" },
  ompi_neighborexchange: {
    run: neighbourExchange,
    summary: "two blocks a step, left and right in turn",
    limit: { need: EVEN, otherwise: "ring" },
  },
  concurrent: { run: onEqualBlocks(concurrent), summary: "all ranks send to all at once" },
} satisfies Listings<"allgather">;
