import type { AlgorithmName } from "../catalogue.ts";
import { isPowerOfTwo } from "../ranks.ts";
import * as tables from "./ompi-tables.ts";
import type { Rules, Selector } from "./selector.ts";
import { byRanksAndBytes } from "./thresholds.ts";

function rules(): Rules {
  const allgather = byRanksAndBytes(tables.allgather());
  const reduce = byRanksAndBytes(tables.reduce());
  const reduceInOrder = byRanksAndBytes(tables.reduceInOrder());
  const allreduce = byRanksAndBytes(tables.allreduce());
  const allreduceInOrder = byRanksAndBytes(tables.allreduceInOrder());
  const reduceScatter = byRanksAndBytes(tables.reduceScatter());
  return {
    barrier: byRanksAndBytes(tables.barrier()),
    bcast: byRanksAndBytes(tables.bcast()),
    scatter: byRanksAndBytes(tables.scatter()),
    scatterv: "linear",
    gather: byRanksAndBytes(tables.gather()),
    gatherv: "linear",
    allgather: (call): AlgorithmName<"allgather"> => {
      const name = allgather(call);
      if (name === "rdb" && !isPowerOfTwo(call.size)) return "bruck";
      return name === "ompi_neighborexchange" && call.size % 2 === 1 ? "NTSLR" : name;
    },
    allgatherv: byRanksAndBytes(tables.allgatherv()),
    alltoall: byRanksAndBytes(tables.alltoall()),
    alltoallv: byRanksAndBytes(tables.alltoallv()),
    reduce: (call) => (call.commutative ? reduce(call) : reduceInOrder(call)),
    allreduce: (call) => (call.commutative ? allreduce(call) : allreduceInOrder(call)),
    reduce_scatter: (call) => (call.commutative ? reduceScatter(call) : "reduce_scatterv"),
    scan: "chain",
    exscan: "chain",
  };
}

export const ompi: Selector = { summary: "Open MPI's rules, by message size and number of ranks", rules };
