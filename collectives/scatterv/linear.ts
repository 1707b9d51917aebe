import type { Span } from "../../src/mpi/span.ts";
import type { Channel, Steps } from "../algorithm.ts";
import type { BlockOf } from "../blocks.ts";

/** The root sends each rank its block, one after the other. `send` is null on the other ranks. */
export function* linear(channel: Channel, send: BlockOf | null, receive: Span, root: number): Steps {
  if (send === null) return yield channel.receive(receive, root);
  for (let rank = 0; rank < channel.size; rank++) {
    if (rank === root) receive.copyFrom(send(rank));
    else yield channel.send(send(rank), rank);
  }
}
