import type { Span } from "../../src/mpi/span.ts";
import type { Channel, Steps } from "../algorithm.ts";
import type { BlockOf } from "../blocks.ts";
import { behind } from "../ranks.ts";

/** In step i a rank sends its own block to the rank i ahead. SimGrid calls this a ring, but nothing is forwarded. */
export function* shift(channel: Channel, send: Span, receive: BlockOf): Steps {
  const { rank, size } = channel;
  receive(rank).copyFrom(send);
  for (let step = 1; step < size; step++) {
    const from = behind(rank, step, size);
    yield channel.exchange(send, (rank + step) % size, receive(from), from);
  }
}
