import type { Span } from "../../src/mpi/span.ts";
import type { Channel, Reduction, Steps } from "../algorithm.ts";
import { passAlong } from "../scan/doubling.ts";

/** The scan by doubling, keeping a second sum that leaves out the rank's own data. */
export function* doubling(channel: Channel, send: Span, receive: Span, op: Reduction): Steps {
  const inclusive = send.scratch();
  const inbox = send.scratch();
  inclusive.copyFrom(send);
  for (let distance = 1; distance < channel.size; distance *= 2) {
    yield passAlong(channel, inclusive, inbox, distance);
    if (channel.rank < distance) continue;
    op.combine(inbox, inclusive);
    if (distance === 1) receive.copyFrom(inbox);
    else op.combine(inbox, receive);
  }
}
