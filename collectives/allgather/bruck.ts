import type { Span } from "../../src/mpi/span.ts";
import type { Channel, Steps } from "../algorithm.ts";
import { fixedPieces, type Pieces, rotateInto } from "../blocks.ts";
import { behind } from "../ranks.ts";

export function* bruck(channel: Channel, send: Span, receive: Span): Steps {
  const { rank, size } = channel;
  const block = receive.length / size;
  const collected = receive.scratch();
  collected.copyFrom(send);
  yield* collectAhead(channel, fixedPieces(collected, block));
  rotateInto(receive, collected, (size - rank) * block);
}

/**
 * Bruck's allgather: in round k a rank gets all that the rank 2^k ahead has collected. ⌈log2 p⌉ rounds for any p.
 * Piece i is that of the rank i ahead, and a rank starts with piece 0.
 */
export function* collectAhead(channel: Channel, pieces: Pieces): Steps {
  const { rank, size } = channel;
  for (let distance = 1; distance < size; distance *= 2) {
    const count = Math.min(distance, size - distance);
    yield channel.exchange(
      pieces.at(0, count),
      behind(rank, distance, size),
      pieces.at(distance, count),
      (rank + distance) % size,
    );
  }
}
