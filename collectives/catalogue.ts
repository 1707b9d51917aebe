import type { CollectiveName } from "./algorithm.ts";
import { allgather } from "./allgather/index.ts";
import { allgatherv } from "./allgatherv/index.ts";
import { allreduce } from "./allreduce/index.ts";
import { alltoall } from "./alltoall/index.ts";
import { alltoallv } from "./alltoallv/index.ts";
import { barrier } from "./barrier/index.ts";
import { bcast } from "./bcast/index.ts";
import { exscan } from "./exscan/index.ts";
import { gather } from "./gather/index.ts";
import { gatherv } from "./gatherv/index.ts";
import type { Listings } from "./listing.ts";
import { reduce } from "./reduce/index.ts";
import { reduce_scatter } from "./reduce_scatter/index.ts";
import { scan } from "./scan/index.ts";
import { scatter } from "./scatter/index.ts";
import { scatterv } from "./scatterv/index.ts";

const listings = {
  barrier,
  bcast,
  scatter,
  scatterv,
  gather,
  gatherv,
  allgather,
  allgatherv,
  alltoall,
  alltoallv,
  reduce,
  allreduce,
  reduce_scatter,
  scan,
  exscan,
};

export type AlgorithmName<N extends CollectiveName> = keyof (typeof listings)[N] & string;

/** Every built-in algorithm, by operation and name. */
export const CATALOGUE: { readonly [N in CollectiveName]: Listings<N> } = listings;
