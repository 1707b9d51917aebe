import type { Span } from "../../src/mpi/span.ts";
import type { Channel, Operation, Steps } from "../algorithm.ts";
import type { BlockOf } from "../blocks.ts";

/** The root starts all its sends at once. `send` is null on the other ranks. */
export function* concurrent(channel: Channel, send: BlockOf | null, receive: Span, root: number): Steps {
  if (send === null) return yield channel.receive(receive, root);
  const sends: Operation[] = [];
  for (let rank = 0; rank < channel.size; rank++) {
    if (rank === root) receive.copyFrom(send(rank));
    else sends.push(channel.isend(send(rank), rank));
  }
  yield sends;
}
