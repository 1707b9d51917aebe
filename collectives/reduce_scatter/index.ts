import type { Listings } from "../listing.ts";
import { pairwise } from "./pairwise.ts";

export const reduce_scatter = {
  mpich_pair: { run: pairwise, summary: "pairwise: step i sends the rank i ahead its block" },
} satisfies Listings<"reduce_scatter">;
