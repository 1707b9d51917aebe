import type { Listings } from "../listing.ts";
import { dissemination } from "./dissemination.ts";

export const barrier = {
  ompi_bruck: { run: dissemination, summary: "dissemination: round k signals the rank 2^k ahead" },
} satisfies Listings<"barrier">;
