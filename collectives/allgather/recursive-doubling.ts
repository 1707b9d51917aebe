import type { Span } from "../../src/mpi/span.ts";
import type { Channel, Steps } from "../algorithm.ts";
import { fixedPieces, type Pieces } from "../blocks.ts";
import { behind } from "../ranks.ts";

export function recursiveDoubling(channel: Channel, send: Span, receive: Span): Steps {
  const blocks = fixedPieces(receive, receive.length / channel.size);
  blocks.at(channel.rank).copyFrom(send);
  return doublePieces(channel, blocks, 0);
}

/**
 * Recursive doubling: in round k, groups of 2^k ranks pair up, and each rank swaps its group's pieces with its
 * counterpart. Ranks are counted from `root`, and each starts with the piece of its number.
 */
export function* doublePieces(channel: Channel, pieces: Pieces, root: number): Steps {
  const { size } = channel;
  const me = behind(channel.rank, root, size);
  for (let width = 1; width < size; width *= 2) {
    const otherGroup = (me ^ width) & -width;
    if (otherGroup >= size) continue;
    const theirs = pieces.at(otherGroup, Math.min(width, size - otherGroup));
    if ((me ^ width) < size) {
      const peer = (root + (me ^ width)) % size;
      const group = me & -width;
      yield channel.exchange(pieces.at(group, Math.min(width, size - group)), peer, theirs, peer);
    }
    // If the other group is short, only this many of ours had a counterpart. They pass its pieces on to the rest.
    const served = size - otherGroup;
    if (served >= width) continue;
    for (let distance = width >> 1; distance > 0; distance >>= 1) {
      const lower = me % distance;
      if (lower >= served || lower + distance < served) continue;
      const peer = (root + (me ^ distance)) % size;
      yield me & distance ? channel.receive(theirs, peer) : channel.send(theirs, peer);
    }
  }
}
