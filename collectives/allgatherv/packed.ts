import type { Span } from "../../src/mpi/span.ts";
import type { BlockSpan, Channel, Steps } from "../algorithm.ts";
import { collectAhead } from "../allgather/bruck.ts";
import { doublePieces } from "../allgather/recursive-doubling.ts";
import { type Pieces, piecesOf, unequalBlocks } from "../blocks.ts";
import { behind } from "../ranks.ts";

// These allgathers send runs of blocks, so their v forms work on a copy in which the blocks follow each other.

export function bruck(channel: Channel, send: Span, receive: BlockSpan): Steps {
  return packed(channel, send, receive, channel.rank, (pieces) => collectAhead(channel, pieces));
}

export function recursiveDoubling(channel: Channel, send: Span, receive: BlockSpan): Steps {
  return packed(channel, send, receive, 0, (pieces) => doublePieces(channel, pieces, 0));
}

/** `first` is the rank whose block comes first in the copy. */
function* packed(
  { rank, size }: Channel,
  send: Span,
  receive: BlockSpan,
  first: number,
  fill: (pieces: Pieces) => Steps,
): Steps {
  const counts = Array.from({ length: size }, (_, i) => receive.counts[(first + i) % size]);
  const pieces = piecesOf(receive.data.scratch(counts.reduce((sum, count) => sum + count)), counts);
  pieces.at(behind(rank, first, size)).copyFrom(send);
  yield* fill(pieces);
  const blockOf = unequalBlocks(receive);
  for (let i = 0; i < size; i++) blockOf((first + i) % size).copyFrom(pieces.at(i));
}
