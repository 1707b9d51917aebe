import type { Listings } from "../listing.ts";
import { chain } from "./chain.ts";
import { concurrent } from "./concurrent.ts";
import { doubling } from "./doubling.ts";

export const exscan = {
  doubling: { run: doubling, summary: "round k sends the sum so far to the rank 2^k ahead" },
  chain: { run: chain, summary: "the sum passes from each rank to the next" },
  concurrent: { run: concurrent, summary: "each rank sends to all higher ranks at once" },
} satisfies Listings<"exscan">;
