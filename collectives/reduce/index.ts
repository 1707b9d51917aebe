import type { Listings } from "../listing.ts";
import { binomial } from "./binomial.ts";

export const reduce = {
  binomial: { run: binomial, summary: "binomial tree, nearest child first" },
} satisfies Listings<"reduce">;
