import type { Span } from "../../src/mpi/span.ts";
import type { Channel, Steps } from "../algorithm.ts";
import { shift as alltoall } from "../alltoallv/shift.ts";
import type { BlockOf } from "../blocks.ts";

/** In step i a rank sends its own block to the rank i ahead. SimGrid calls this a ring, but nothing is forwarded. */
export function shift(channel: Channel, send: Span, receive: BlockOf): Steps {
  return alltoall(channel, () => send, receive);
}
