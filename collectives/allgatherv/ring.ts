import type { Span } from "../../src/mpi/span.ts";
import type { Channel, Steps } from "../algorithm.ts";
import type { BlockOf } from "../blocks.ts";
import { behind } from "../ranks.ts";

export function ring(channel: Channel, send: Span, receive: BlockOf): Steps {
  receive(channel.rank).copyFrom(send);
  return circulate(channel, receive);
}

/** Ring: in each of p - 1 steps a rank passes the block that it got last to the next rank. It starts with its own. */
export function* circulate(channel: Channel, blockOf: BlockOf): Steps {
  const { rank, size } = channel;
  let latest = blockOf(rank);
  for (let step = 1; step < size; step++) {
    const arriving = blockOf(behind(rank, step, size));
    yield channel.exchange(latest, (rank + 1) % size, arriving, behind(rank, 1, size));
    latest = arriving;
  }
}
