import type { Span } from "../../src/mpi/span.ts";
import type { Channel, Reduction, Step, Steps } from "../algorithm.ts";
import { combineInOrder } from "../combine.ts";

export function* concurrent(channel: Channel, send: Span, receive: Span, op: Reduction): Steps {
  combineInOrder(op, [...(yield* dataOfLowerRanks(channel, send)), send], receive);
}

/** Every rank sends its data to all higher ranks at once. */
export function* dataOfLowerRanks(channel: Channel, send: Span): Generator<Step, Span[], void> {
  const operands = Array.from({ length: channel.rank }, () => send.scratch());
  const transfers = operands.map((operand, rank) => channel.receive(operand, rank));
  for (let rank = channel.rank + 1; rank < channel.size; rank++) transfers.push(channel.isend(send, rank));
  yield transfers;
  return operands;
}
