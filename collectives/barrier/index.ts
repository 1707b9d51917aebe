import type { Listings } from "../listing.ts";
import { binomial } from "./binomial.ts";
import { dissemination } from "./dissemination.ts";
import { linear } from "./linear.ts";
import { recursiveDoubling } from "./recursive-doubling.ts";

export const barrier = {
  ompi_bruck: { run: dissemination, summary: "dissemination: round k signals the rank 2^k ahead" },
  ompi_recursivedoubling: { run: recursiveDoubling, summary: "round k signals rank xor 2^k" },
  ompi_basic_linear: { run: linear, summary: "all report to rank 0, which releases them" },
  ompi_tree: { run: binomial, summary: "up a binomial tree and down again" },
} satisfies Listings<"barrier">;
