import type { Channel, Steps } from "../algorithm.ts";
import type { BlockOf } from "../blocks.ts";

/** Pairwise exchange for a power of two: in step i a rank swaps blocks with `rank xor i`. */
export function* pairwise(channel: Channel, send: BlockOf, receive: BlockOf): Steps {
  const { rank, size } = channel;
  receive(rank).copyFrom(send(rank));
  for (let step = 1; step < size; step++) {
    const peer = rank ^ step;
    yield channel.exchange(send(peer), peer, receive(peer), peer);
  }
}
