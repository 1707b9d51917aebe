import { alltoall } from "./ompi-tables.ts";
import type { Selector } from "./selector.ts";
import { byRanksAndBytes } from "./thresholds.ts";

/** In SimGrid's non-blocking collectives, and most of its default ones, every message is posted at once. */
export const simgrid: Selector = {
  summary: "SimGrid's own defaults, most of them flat",
  rules: () => {
    const blockingAlltoall = byRanksAndBytes(alltoall());
    return {
      barrier: "ompi_basic_linear",
      bcast: ({ blocking }) => (blocking ? "binomial_tree" : "flattree"),
      scatter: "concurrent",
      scatterv: "concurrent",
      gather: "concurrent",
      gatherv: "concurrent",
      allgather: "concurrent",
      allgatherv: "concurrent",
      alltoall: (call) => (call.blocking ? blockingAlltoall(call) : "basic_linear"),
      alltoallv: "ompi_basic_linear",
      reduce: ({ blocking, commutative }) => (blocking && !commutative ? "ompi_basic_linear" : "concurrent"),
      allreduce: ({ blocking }) => (blocking ? "redbcast" : "concurrent"),
      reduce_scatter: "reduce_scatterv",
      scan: "concurrent",
      exscan: "concurrent",
    };
  },
};
