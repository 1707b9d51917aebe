import type { Span } from "../../src/mpi/span.ts";
import type { Channel, Reduction, Steps } from "../algorithm.ts";

/** Flat tree: the root receives from one rank after the other, the highest first, and combines as it goes. */
export function* linear(channel: Channel, send: Span, receive: Span | null, op: Reduction, root: number): Steps {
  if (receive === null) return yield channel.send(send, root);
  const last = channel.size - 1;
  const sum = receive.scratch();
  const inbox = receive.scratch();
  if (root === last) sum.copyFrom(send);
  else yield channel.receive(sum, last);
  for (let rank = last - 1; rank >= 0; rank--) {
    if (rank !== root) yield channel.receive(inbox, rank);
    op.combine(rank === root ? send : inbox, sum);
  }
  receive.copyFrom(sum);
}
