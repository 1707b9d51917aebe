import type { Span } from "../../src/mpi/span.ts";
import type { Channel, Steps } from "../algorithm.ts";
import { doublePieces } from "../allgather/recursive-doubling.ts";
import { circulate } from "../allgatherv/ring.ts";
import { asBytes, fixedPieces, type Pieces } from "../blocks.ts";
import { behind, treeReach } from "../ranks.ts";

// Van de Geijn's broadcast for long messages: scatter the data, then allgather it. A rank sends about twice the
// data in all, where the root of a binomial tree sends it log2 p times.

export function* scatterDoubling(channel: Channel, data: Span, root: number): Steps {
  if (data.length === 0) return;
  const pieces = cut(channel, data, root);
  yield* scatter(channel, pieces, root);
  yield* doublePieces(channel, pieces, root);
}

export function* scatterRing(channel: Channel, data: Span, root: number): Steps {
  const pieces = cut(channel, data, root);
  yield* scatter(channel, pieces, root);
  yield* circulate(channel, (rank) => pieces.at(behind(rank, root, channel.size)));
}

/** A piece for each rank, counted from the root. The allgather sends to the root too, which so works on a copy. */
function cut({ rank, size }: Channel, data: Span, root: number): Pieces {
  const bytes = asBytes(data);
  const buffer = rank === root ? bytes.scratch() : bytes;
  buffer.copyFrom(bytes);
  return fixedPieces(buffer, Math.ceil(bytes.length / size));
}

/** Down a binomial tree, with each piece in its final place, and no message where there is nothing to send. */
function* scatter(channel: Channel, pieces: Pieces, root: number): Steps {
  const { rank, size } = channel;
  const me = behind(rank, root, size);
  const reach = treeReach(me, size);
  const subtree = pieces.at(me, reach);
  if (me > 0 && subtree.length > 0) yield channel.receive(subtree, behind(rank, reach, size));
  for (let distance = reach >> 1; distance > 0; distance >>= 1) {
    const share = pieces.at(me + distance, distance);
    if (share.length > 0) yield channel.send(share, (rank + distance) % size);
  }
}
