import type { CollectiveName } from "./algorithm.ts";

export const COLLECTIVE_NAMES: readonly CollectiveName[] = [
  "barrier",
  "bcast",
  "scatter",
  "scatterv",
  "gather",
  "gatherv",
  "allgather",
  "allgatherv",
  "alltoall",
  "alltoallv",
  "reduce",
  "allreduce",
  "reduce_scatter",
  "scan",
  "exscan",
];
