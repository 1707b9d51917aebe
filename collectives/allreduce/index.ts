import type { Listings } from "../listing.ts";
import { recursiveDoubling } from "./recursive-doubling.ts";

export const allreduce = {
  rdb: { run: recursiveDoubling, summary: "recursive doubling of the whole vector" },
} satisfies Listings<"allreduce">;
