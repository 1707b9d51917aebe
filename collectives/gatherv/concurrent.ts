import type { Span } from "../../src/mpi/span.ts";
import type { Channel, Operation, Steps } from "../algorithm.ts";
import type { BlockOf } from "../blocks.ts";

/** The root posts all its receives at once. `receive` is null on the other ranks. */
export function* concurrent(channel: Channel, send: Span, receive: BlockOf | null, root: number): Steps {
  if (receive === null) return yield channel.isend(send, root);
  const receives: Operation[] = [];
  for (let rank = 0; rank < channel.size; rank++) {
    if (rank === root) receive(rank).copyFrom(send);
    else receives.push(channel.receive(receive(rank), rank));
  }
  yield receives;
}
