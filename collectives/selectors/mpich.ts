import type { CallShape } from "../listing.ts";
import { floorPowerOfTwo, isPowerOfTwo } from "../ranks.ts";
import type { Selector } from "./selector.ts";

// The defaults of MPICH's control variables MPIR_CVAR_*_MSG_SIZE, in bytes, as its `mpivars` prints them.
const BCAST_SHORT = 12288;
const BCAST_LONG = 524288;
const ALLGATHER_SHORT = 81920;
const ALLGATHER_LONG = 524288;
const ALLTOALL_SHORT = 256;
const ALLTOALL_MEDIUM = 32768;
const REDUCE_SHORT = 2048;
const REDUCE_SCATTER_LONG = 524288;

/** With fewer ranks, a logarithmic number of steps saves too little. */
const MANY_RANKS = 8;

function isWorthHalving({ size, bytes, count, commutative }: CallShape): boolean {
  return bytes > REDUCE_SHORT && commutative && count >= floorPowerOfTwo(size);
}

function allgatherAmong<Name>(doubling: Name, bruck: Name, ring: Name): (call: CallShape) => Name {
  return ({ size, bytes }) => {
    if (size * bytes < ALLGATHER_LONG && isPowerOfTwo(size)) return doubling;
    return size * bytes < ALLGATHER_SHORT ? bruck : ring;
  };
}

export const mpich: Selector = {
  summary: "MPICH's rules, by message size and number of ranks",
  rules: () => ({
    barrier: "ompi_bruck",
    bcast: ({ size, bytes }) => {
      if (bytes < BCAST_SHORT || size < MANY_RANKS) return "binomial_tree";
      return bytes < BCAST_LONG && isPowerOfTwo(size) ? "scatter_rdb_allgather" : "scatter_LR_allgather";
    },
    scatter: "binomial",
    scatterv: "concurrent",
    gather: "ompi_binomial",
    gatherv: "concurrent",
    allgather: allgatherAmong("rdb", "bruck", "NTSLR"),
    allgatherv: allgatherAmong("mpich_rdb", "ompi_bruck", "mpich_ring"),
    alltoall: ({ size, bytes }) => {
      if (bytes <= ALLTOALL_SHORT && size >= MANY_RANKS) return "bruck";
      return bytes <= ALLTOALL_MEDIUM ? "basic_linear" : "pair";
    },
    alltoallv: "ompi_basic_linear",
    reduce: (call) => (isWorthHalving(call) ? "scatter_gather" : "binomial"),
    allreduce: (call) => (isWorthHalving(call) ? "rab_rdb" : "rdb"),
    reduce_scatter: ({ bytes }) => (bytes < REDUCE_SCATTER_LONG ? "ompi_basic_recursivehalving" : "mpich_pair"),
    scan: "doubling",
    exscan: "doubling",
  }),
};
