import type { Span } from "../../src/mpi/span.ts";
import type { Channel, Steps } from "../algorithm.ts";
import type { BlockOf } from "../blocks.ts";

/** The root receives each rank's block, one after the other. `receive` is null on the other ranks. */
export function* linear(channel: Channel, send: Span, receive: BlockOf | null, root: number): Steps {
  if (receive === null) return yield channel.send(send, root);
  for (let rank = 0; rank < channel.size; rank++) {
    if (rank === root) receive(rank).copyFrom(send);
    else yield channel.receive(receive(rank), rank);
  }
}
