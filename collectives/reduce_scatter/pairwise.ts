import type { Span } from "../../src/mpi/span.ts";
import type { Channel, Reduction, Steps } from "../algorithm.ts";
import { piecesOf } from "../blocks.ts";
import { absorb } from "../combine.ts";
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
  const last = size - 1;
  const blocks = piecesOf(send, counts);
  const inbox = receive.scratch();
  // Operands come in falling rank order, from the lower ranks and then from the higher: a sum for each of the two runs.
  const higher = receive.scratch();
  receive.copyFrom(blocks.at(rank));
  for (let step = 1; step < size; step++) {
    const to = (rank + step) % size;
    const from = behind(rank, step, size);
    yield channel.exchange(blocks.at(to), to, from === last ? higher : inbox, from);
    if (from < last) op.combine(inbox, from < rank ? receive : higher);
  }
  if (rank < last) absorb(op, receive, higher, false);
}
