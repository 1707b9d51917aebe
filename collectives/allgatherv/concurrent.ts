import type { Span } from "../../src/mpi/span.ts";
import type { Channel, Operation, Steps } from "../algorithm.ts";
import type { BlockOf } from "../blocks.ts";

/** Every rank sends its block to all the others at once. */
export function* concurrent(channel: Channel, send: Span, receive: BlockOf): Steps {
  const transfers: Operation[] = [];
  for (let rank = 0; rank < channel.size; rank++) {
    if (rank === channel.rank) receive(rank).copyFrom(send);
    else transfers.push(channel.isend(send, rank), channel.receive(receive(rank), rank));
  }
  yield transfers;
}
