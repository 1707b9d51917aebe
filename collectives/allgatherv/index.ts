import type { Algorithms } from "../algorithm.ts";
import { unequalBlocks } from "../blocks.ts";
import type { Listings } from "../listing.ts";
import { shift } from "./shift.ts";

function onUnequalBlocks(algorithm: typeof shift): Algorithms["allgatherv"] {
  return (channel, send, receive) => algorithm(channel, send, unequalBlocks(receive));
}

export const allgatherv = {
  ring: { run: onUnequalBlocks(shift), summary: "step i sends one's own block to the rank i ahead" },
} satisfies Listings<"allgatherv">;
