import type { Listings } from "../listing.ts";
import { binomial } from "./binomial.ts";

export const bcast = {
  binomial_tree: { run: binomial, summary: "binomial tree, farthest child first" },
} satisfies Listings<"bcast">;
