import type { Span } from "../../src/mpi/span.ts";
import { Accumulator } from "../accumulator.ts";
import type { Channel, Reduction, Steps } from "../algorithm.ts";
import { piecesOf } from "../blocks.ts";
import { behind } from "../ranks.ts";

/** Pairwise exchange: in step i a rank sends the rank i ahead its block, and combines what the rank i behind sends. */
export function* pairwise(
  channel: Channel,
  send: Span,
  receive: Span,
  counts: ArrayLike<number>,
  op: Reduction,
): Steps {
  const { rank, size } = channel;
  const blocks = piecesOf(send, counts);
  // Operands come in falling rank order, first from the lower ranks and then from the higher: one sum for each run.
  const lower = new Accumulator(op, blocks.at(rank), receive);
  const higher = lower.value.scratch(rank < size - 1 ? counts[rank] : 0);
  for (let step = 1; step < size; step++) {
    const to = (rank + step) % size;
    const from = behind(rank, step, size);
    yield channel.exchange(blocks.at(to), to, from === size - 1 ? higher : lower.inbox, from);
    if (from < rank) lower.prepend();
    else if (from < size - 1) op.combine(lower.inbox, higher);
  }
  if (rank === size - 1) return receive.copyFrom(lower.value);
  op.combine(lower.value, higher);
  receive.copyFrom(higher);
}
