import type { Span } from "../../src/mpi/span.ts";
import type { Channel, Reduction, Steps } from "../algorithm.ts";
import { combineInOrder } from "../combine.ts";
import { concurrent as gather } from "../gatherv/concurrent.ts";

/** The root receives from all ranks at once, each into memory of its own, and combines at the end. */
export function* concurrent(channel: Channel, send: Span, receive: Span | null, op: Reduction, root: number): Steps {
  if (receive === null) return yield* gather(channel, send, null, root);
  const operands = Array.from({ length: channel.size }, () => receive.scratch());
  yield* gather(channel, send, (rank) => operands[rank], root);
  combineInOrder(op, operands, receive);
}
