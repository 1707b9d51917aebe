import type { Listings } from "../listing.ts";
import { doubling } from "./doubling.ts";

export const exscan = {
  doubling: { run: doubling, summary: "round k sends the sum so far to the rank 2^k ahead" },
} satisfies Listings<"exscan">;
