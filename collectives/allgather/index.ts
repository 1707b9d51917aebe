import type { Algorithms } from "../algorithm.ts";
import { shift } from "../allgatherv/shift.ts";
import { equalBlocks } from "../blocks.ts";
import type { Listings } from "../listing.ts";

function onEqualBlocks(algorithm: typeof shift): Algorithms["allgather"] {
  return (channel, send, receive) => algorithm(channel, send, equalBlocks(receive, channel.size));
}

export const allgather = {
  ring: { run: onEqualBlocks(shift), summary: "step i sends one's own block to the rank i ahead" },
} satisfies Listings<"allgather">;
