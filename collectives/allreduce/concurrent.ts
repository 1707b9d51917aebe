import type { Span } from "../../src/mpi/span.ts";
import type { Channel, Reduction, Steps } from "../algorithm.ts";
import { concurrent as allgather } from "../allgatherv/concurrent.ts";
import { combineInOrder } from "../combine.ts";

/** Every rank sends its vector to all the others at once, and combines them all. */
export function* concurrent(channel: Channel, send: Span, receive: Span, op: Reduction): Steps {
  const operands = Array.from({ length: channel.size }, () => receive.scratch());
  yield* allgather(channel, send, (rank) => operands[rank]);
  combineInOrder(op, operands, receive);
}
