import type { Span } from "../../src/mpi/span.ts";
import type { Channel, Reduction, Steps } from "../algorithm.ts";
import { combineInOrder } from "../combine.ts";
import { dataOfLowerRanks } from "../scan/concurrent.ts";

/** Every rank sends its data to all higher ranks at once, and combines what it gets. */
export function* concurrent(channel: Channel, send: Span, receive: Span, op: Reduction): Steps {
  const operands = yield* dataOfLowerRanks(channel, send);
  if (channel.rank > 0) combineInOrder(op, operands, receive);
}
