import type { Algorithms } from "../algorithm.ts";
import type { Listings } from "../listing.ts";
import { COMMUTATIVE, COMMUTATIVE_AND_DIVISIBLE, DIVISIBLE } from "../listing.ts";
import { byHost } from "./by-host.ts";
import { concurrent } from "./concurrent.ts";
import { rabenseifner } from "./rabenseifner.ts";
import { recursiveDoubling } from "./recursive-doubling.ts";
import { binomial, reduceThenBcast } from "./reduce-bcast.ts";
import { ring } from "./ring.ts";

export const allreduce = {
  rdb: { run: recursiveDoubling, summary: "recursive doubling of the whole vector" },
  rab_rdb: {
    run: rabenseifner,
    summary: "Rabenseifner: reduce-scatter by halving, then allgather by doubling",
    limit: { need: DIVISIBLE, otherwise: "rdb" },
  },
  lr: {
    run: ring,
    summary: "reduce-scatter and allgather around a ring",
    limit: { need: COMMUTATIVE_AND_DIVISIBLE, otherwise: "rdb" },
  },
  redbcast: {
    compose: (choose, call): Algorithms["allreduce"] => reduceThenBcast(choose("reduce", call), choose("bcast", call)),
    summary: "the job's reduce to rank 0, then its bcast",
  },
  smp_binomial: {
    run: byHost(binomial),
    summary: "host-aware: binomial trees within and between hosts",
    limit: { need: COMMUTATIVE, otherwise: "rdb" },
  },
  smp_rdb: {
    run: byHost(recursiveDoubling),
    summary: "host-aware: binomial trees within hosts, rdb between",
    limit: { need: COMMUTATIVE, otherwise: "rdb" },
  },
  concurrent: { run: concurrent, summary: "all ranks send to all at once" },
} satisfies Listings<"allreduce">;
