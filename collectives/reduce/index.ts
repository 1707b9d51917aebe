import { DIVISIBLE, type Listings } from "../listing.ts";
import { binomial } from "./binomial.ts";
import { concurrent } from "./concurrent.ts";
import { linear } from "./linear.ts";
import { rabenseifner, scatterGather } from "./rabenseifner.ts";

export const reduce = {
  binomial: { run: binomial, summary: "binomial tree, nearest child first" },
  flat_tree: { run: linear, summary: "the root receives from one rank after the other" },
  ompi_basic_linear: { run: linear, summary: "the same as flat_tree" },
  concurrent: { run: concurrent, summary: "the root receives from all ranks at once" },
  rab: {
    run: rabenseifner,
    summary: "Rabenseifner: reduce-scatter by halving, then a binomial gather",
    limit: { need: DIVISIBLE, otherwise: "binomial" },
  },
  scatter_gather: {
    run: scatterGather,
    summary: "MPICH's form of Rabenseifner",
    limit: { need: DIVISIBLE, otherwise: "binomial" },
  },
} satisfies Listings<"reduce">;
