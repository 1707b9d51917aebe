import type { Span } from "../../src/mpi/span.ts";
import type { Channel, Reduction, Step, Steps } from "../algorithm.ts";
import { piecesOf } from "../blocks.ts";
import { behind } from "../ranks.ts";

/**
 * Each rank's block starts at the rank after it and goes once around the ring, taking in every rank's share.
 * A rank posts a step's receive a step early, so that a long message need not wait for it.
 */
export function* ring(channel: Channel, send: Span, receive: Span, counts: ArrayLike<number>, op: Reduction): Steps {
  const { rank, size } = channel;
  const previous = behind(rank, 1, size);
  const blocks = piecesOf(send, counts);
  const shareAt = (step: number): Span => blocks.at(behind(previous, step, size));
  const expect = (step: number): [Span, Step] => {
    const inbox = shareAt(step).scratch();
    return [inbox, step < size ? channel.receive(inbox, previous) : []];
  };
  let sum = shareAt(0);
  let next = expect(1);
  for (let step = 1; step < size; step++) {
    const [inbox, arrival] = next;
    yield channel.send(sum, (rank + 1) % size);
    next = expect(step + 1);
    yield arrival;
    op.combine(shareAt(step), inbox);
    sum = inbox;
  }
  receive.copyFrom(sum);
}
