import type { Selector } from "./selector.ts";

export const textbook: Selector = {
  summary: "binomial trees and pairwise exchanges, whatever the size",
  rules: () => ({
    barrier: "ompi_bruck",
    bcast: "binomial_tree",
    scatter: "binomial",
    scatterv: "concurrent",
    gather: "ompi_binomial",
    gatherv: "concurrent",
    allgather: "ring",
    allgatherv: "ring",
    alltoall: "pair",
    alltoallv: "pair",
    reduce: "binomial",
    allreduce: "rdb",
    reduce_scatter: "mpich_pair",
    scan: "doubling",
    exscan: "doubling",
  }),
};
