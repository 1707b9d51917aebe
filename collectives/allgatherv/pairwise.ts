import type { Span } from "../../src/mpi/span.ts";
import type { Channel, Steps } from "../algorithm.ts";
import { pairwise as alltoall } from "../alltoallv/pairwise.ts";
import type { BlockOf } from "../blocks.ts";

/** For a power of two: in step i a rank swaps its own block for that of `rank xor i`. */
export function pairwise(channel: Channel, send: Span, receive: BlockOf): Steps {
  return alltoall(channel, () => send, receive);
}
