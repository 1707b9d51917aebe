import type { CollectiveName } from "../algorithm.ts";
import type { AlgorithmName } from "../catalogue.ts";
import type { Thresholds } from "./thresholds.ts";

// The thresholds are those that the Open MPI project measured for the fixed decisions of its `tuned` component
// (4.1), as SimGrid 3.32 has them. Each table first says which of our algorithms stands for each of Open MPI's.

/** From so many ranks on: an algorithm, or one from so many bytes on. */
type Table<N extends CollectiveName> = Thresholds<AlgorithmName<N> | Thresholds<AlgorithmName<N>>>;

export function barrier(): Table<"barrier"> {
  const [linear, doubling, bruck, tree] = [
    "ompi_basic_linear",
    "ompi_recursivedoubling",
    "ompi_bruck",
    "ompi_tree",
  ] as const;
  return { 0: doubling, 4: linear, 8: doubling, 64: bruck, 256: tree, 512: bruck, 1024: tree, 4096: bruck };
}

export function bcast(): Table<"bcast"> {
  const [linear, chain, binary, binomial] = ["flattree", "ompi_pipeline", "binary_tree", "binomial_tree"] as const;
  const [knomial, scatter] = ["knomial", "scatter_rdb_allgather"] as const;
  return {
    0: {
      0: chain,
      32: binary,
      256: chain,
      512: knomial,
      1024: linear,
      32768: binary,
      131072: chain,
      262144: linear,
      524288: binomial,
      1048576: binary,
    },
    4: { 0: binary, 64: binomial, 128: binary, 2048: binomial, 8192: linear, 1048576: chain },
    8: { 0: knomial, 8: binary, 64: knomial, 4096: binary, 16384: binomial, 32768: linear },
    16: { 0: knomial, 4096: binomial, 1048576: scatter },
    32: { 0: binomial, 2048: knomial },
    64: knomial,
    128: { 0: binomial, 2: binary, 16384: linear, 32768: binary, 65536: knomial },
    256: { 0: knomial, 16384: binary, 32768: knomial },
    1024: { 0: knomial, 524288: scatter },
    2048: { 0: knomial, 262144: scatter },
    4096: { 0: knomial, 8192: binary, 16384: knomial, 262144: scatter },
  };
}

export function scatter(): Table<"scatter"> {
  const [linear, binomial, nonBlocking] = ["ompi_basic_linear", "ompi_binomial", "concurrent"] as const;
  return {
    0: { 0: nonBlocking, 2: linear, 131072: nonBlocking, 262144: linear },
    4: { 0: binomial, 2048: linear, 4096: binomial, 8192: linear, 32768: nonBlocking, 1048576: linear },
    8: { 0: binomial, 16384: nonBlocking, 1048576: linear },
    16: { 0: binomial, 16384: linear, 32768: nonBlocking },
    32: { 0: binomial, 512: nonBlocking, 8192: binomial, 16384: nonBlocking },
    64: { 0: binomial, 512: nonBlocking },
  };
}

export function gather(): Table<"gather"> {
  const [linear, binomial] = ["ompi_basic_linear", "ompi_binomial"] as const;
  return {
    0: { 0: linear, 4: binomial, 32768: linear, 65536: binomial, 131072: linear },
    4: { 0: binomial, 1024: linear, 8192: binomial, 32768: linear },
    8: binomial,
    256: { 0: binomial, 2048: linear, 8192: binomial },
    512: binomial,
  };
}

export function allgather(): Table<"allgather"> {
  const [bruck, doubling, ring, neighbour] = ["bruck", "rdb", "NTSLR", "ompi_neighborexchange"] as const;
  return {
    0: doubling,
    32: { 0: doubling, 1024: neighbour, 65536: ring },
    64: { 0: doubling, 512: neighbour, 65536: ring },
    128: { 0: doubling, 512: neighbour, 131072: ring, 524288: neighbour, 1048576: ring },
    256: { 0: doubling, 32: bruck, 128: doubling, 1024: neighbour, 131072: ring, 524288: neighbour, 1048576: ring },
    512: { 0: doubling, 64: bruck, 256: doubling, 2048: neighbour },
    1024: { 0: doubling, 4: bruck, 8: doubling, 16: bruck, 32: doubling, 256: bruck, 512: doubling, 4096: neighbour },
    2048: { 0: bruck, 32: doubling, 128: bruck, 512: doubling, 4096: neighbour },
    4096: { 0: doubling, 2: bruck, 8: doubling, 16: bruck, 512: doubling, 4096: neighbour },
  };
}

export function allgatherv(): Table<"allgatherv"> {
  const [gatherBcast, bruck, ring] = ["mpich_rdb", "ompi_bruck", "mpich_ring"] as const;
  return {
    0: ring,
    3: { 0: gatherBcast, 256: ring, 16384: bruck, 262144: ring },
    8: { 0: gatherBcast, 1024: bruck },
    16: { 0: gatherBcast, 128: bruck, 262144: ring },
    32: { 0: gatherBcast, 256: bruck, 8192: ring },
    64: { 0: gatherBcast, 256: bruck, 4096: ring },
    128: { 0: bruck, 1024: ring },
    512: { 0: bruck, 512: gatherBcast, 1024: bruck, 4096: ring },
    1024: { 0: bruck, 4096: ring },
  };
}

export function alltoall(): Table<"alltoall"> {
  const [linear, pairwise, bruck] = ["basic_linear", "pair", "bruck"] as const;
  return {
    0: {
      0: pairwise,
      2: linear,
      4: pairwise,
      16: linear,
      64: pairwise,
      256: linear,
      4096: pairwise,
      32768: linear,
      1048576: pairwise,
    },
    3: { 0: linear, 524288: pairwise, 1048576: linear },
    8: linear,
    16: { 0: linear, 4: bruck, 512: linear },
    32: { 0: bruck, 512: linear },
    64: { 0: bruck, 1024: linear, 262144: pairwise },
    256: { 0: bruck, 1024: linear, 32768: pairwise },
    512: { 0: bruck, 512: linear, 262144: pairwise },
    1024: { 0: bruck, 512: linear },
    2048: { 0: bruck, 1024: linear },
    4096: { 0: bruck, 2048: linear },
  };
}

export function alltoallv(): Table<"alltoallv"> {
  const [linear, pairwise] = ["ompi_basic_linear", "ring"] as const;
  return { 0: pairwise, 4: linear, 64: pairwise, 128: linear, 256: pairwise, 1024: linear };
}

export function reduce(): Table<"reduce"> {
  const [linear, tree, rabenseifner] = ["ompi_basic_linear", "binomial", "scatter_gather"] as const;
  return {
    0: { 0: rabenseifner, 8: tree, 32: linear, 262144: tree },
    4: { 0: tree, 262144: linear, 524288: tree, 1048576: linear },
    8: tree,
  };
}

export function reduceInOrder(): Table<"reduce"> {
  const [linear, tree] = ["ompi_basic_linear", "binomial"] as const;
  return {
    0: { 0: tree, 8: linear },
    4: linear,
    8: { 0: tree, 1024: linear, 8192: tree, 16384: linear, 262144: tree },
    16: tree,
    128: { 0: tree, 512: linear, 1024: tree },
    256: tree,
  };
}

export function allreduce(): Table<"allreduce"> {
  const [reduceBcast, doubling, ring, rabenseifner] = ["redbcast", "rdb", "lr", "rab_rdb"] as const;
  return {
    0: { 0: ring, 8: doubling, 4096: ring, 8192: doubling, 16384: ring, 262144: rabenseifner },
    4: { 0: ring, 16: doubling, 8192: rabenseifner },
    8: { 0: doubling, 8192: rabenseifner },
    16: { 0: ring, 64: doubling, 4096: rabenseifner },
    32: { 0: ring, 128: rabenseifner },
    64: { 0: doubling, 262144: rabenseifner },
    128: { 0: reduceBcast, 131072: doubling, 262144: rabenseifner },
    256: { 0: reduceBcast, 4096: rabenseifner },
    512: { 0: reduceBcast, 2048: doubling, 16384: rabenseifner },
    2048: { 0: reduceBcast, 2048: ring, 4096: doubling, 16384: rabenseifner },
    4096: { 0: reduceBcast, 2048: ring, 16384: doubling, 32768: rabenseifner },
  };
}

export function allreduceInOrder(): Table<"allreduce"> {
  const [reduceBcast, doubling] = ["redbcast", "rdb"] as const;
  return {
    0: { 0: doubling, 131072: reduceBcast },
    4: doubling,
    8: { 0: doubling, 1048576: reduceBcast },
    16: doubling,
    128: { 0: reduceBcast, 131072: doubling, 524288: reduceBcast },
    256: { 0: reduceBcast, 4096: doubling, 524288: reduceBcast },
    512: { 0: reduceBcast, 2048: doubling },
  };
}

export function reduceScatter(): Table<"reduce_scatter"> {
  const [inTwoSteps, halving, ring] = ["reduce_scatterv", "ompi_basic_recursivehalving", "ompi_ring"] as const;
  return {
    0: { 0: ring, 65536: halving, 131072: ring },
    4: { 0: inTwoSteps, 8: halving, 262144: ring },
    8: { 0: halving, 262144: ring },
    32: { 0: inTwoSteps, 64: halving, 524288: ring },
    64: { 0: inTwoSteps, 256: halving },
    512: { 0: inTwoSteps, 512: halving },
    4096: { 0: inTwoSteps, 1024: halving },
  };
}
