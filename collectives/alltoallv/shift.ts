import type { Channel, Steps } from "../algorithm.ts";
import type { BlockOf } from "../blocks.ts";
import { behind } from "../ranks.ts";

/** Pairwise exchange for any p: in step i a rank sends to the rank i ahead and receives from the rank i behind. */
export function* shift(channel: Channel, send: BlockOf, receive: BlockOf): Steps {
  const { rank, size } = channel;
  receive(rank).copyFrom(send(rank));
  for (let step = 1; step < size; step++) {
    const to = (rank + step) % size;
    const from = behind(rank, step, size);
    yield channel.exchange(send(to), to, receive(from), from);
  }
}
