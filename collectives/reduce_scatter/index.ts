import type { Algorithms } from "../algorithm.ts";
import type { Listings } from "../listing.ts";
import { COMMUTATIVE } from "../listing.ts";
import { pairwise } from "./pairwise.ts";
import { recursiveHalving } from "./recursive-halving.ts";
import { reduceThenScatter } from "./reduce-scatterv.ts";
import { ring } from "./ring.ts";

export const reduce_scatter = {
  mpich_pair: { run: pairwise, summary: "pairwise: step i sends the rank i ahead its block" },
  ompi_basic_recursivehalving: {
    run: recursiveHalving,
    summary: "recursive halving, farthest rank first",
    limit: { need: COMMUTATIVE, otherwise: "mpich_pair" },
  },
  ompi_ring: {
    run: ring,
    summary: "each block's sum grows around a ring",
    limit: { need: COMMUTATIVE, otherwise: "mpich_pair" },
  },
  reduce_scatterv: {
    compose: (choose, call): Algorithms["reduce_scatter"] =>
      reduceThenScatter(choose("reduce", call), choose("scatterv", call)),
    summary: "the job's reduce to rank 0, then its scatterv",
  },
} satisfies Listings<"reduce_scatter">;
