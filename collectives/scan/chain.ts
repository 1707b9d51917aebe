import type { Span } from "../../src/mpi/span.ts";
import type { Channel, Reduction, Steps } from "../algorithm.ts";

/** Each rank adds its data to the sum from the rank before it, and passes that on: p - 1 messages in a row. */
export function* chain(channel: Channel, send: Span, receive: Span, op: Reduction): Steps {
  const { rank, size } = channel;
  receive.copyFrom(send);
  if (rank > 0) {
    const before = receive.scratch();
    yield channel.receive(before, rank - 1);
    op.combine(before, receive);
  }
  if (rank + 1 < size) yield channel.send(receive, rank + 1);
}
