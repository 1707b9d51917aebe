import type { Span } from "../../src/mpi/span.ts";
import type { Channel, Reduction, Steps } from "../algorithm.ts";
import { type BlockOf, piecesOf } from "../blocks.ts";
import { behind } from "../ranks.ts";

export function ring(channel: Channel, send: Span, receive: Span, counts: ArrayLike<number>, op: Reduction): Steps {
  const blocks = piecesOf(send, counts);
  const longest = Array.from(counts).reduce((most, count) => Math.max(most, count));
  return sumAroundRing(channel, (rank) => blocks.at(rank), receive, longest, op);
}

/** Each rank's block starts at the rank after it and goes once around the ring, taking in every rank's share. */
export function* sumAroundRing(channel: Channel, own: BlockOf, result: Span, longest: number, op: Reduction): Steps {
  const { rank, size } = channel;
  const previous = behind(rank, 1, size);
  let sum = own(previous);
  const inboxes = [sum.scratch(longest), sum.scratch(longest)];
  for (let step = 1; step < size; step++) {
    const share = own(behind(previous, step, size));
    const arriving = inboxes[step % 2].slice(0, share.length);
    yield channel.exchange(sum, (rank + 1) % size, arriving, previous);
    op.combine(share, arriving);
    sum = arriving;
  }
  result.copyFrom(sum);
}
