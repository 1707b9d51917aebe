import type { Span } from "../../src/mpi/span.ts";
import type { Channel, Reduction, Steps } from "../algorithm.ts";

/** Each rank keeps the sum from the rank before it, and passes it on with its own data added. */
export function* chain(channel: Channel, send: Span, receive: Span, op: Reduction): Steps {
  const { rank, size } = channel;
  const inclusive = send.scratch();
  inclusive.copyFrom(send);
  if (rank > 0) {
    yield channel.receive(receive, rank - 1);
    op.combine(receive, inclusive);
  }
  if (rank + 1 < size) yield channel.send(inclusive, rank + 1);
}
