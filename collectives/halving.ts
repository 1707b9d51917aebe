import type { Span } from "../src/mpi/span.ts";
import type { Channel, Reduction, Steps } from "./algorithm.ts";
import { Pieces, shareOf } from "./blocks.ts";
import { absorb } from "./combine.ts";
import type { Fold } from "./fold.ts";

/** The part of the vector that a player answers for, once the players have split it `ways` ways: 1, 2, 4, … */
export type PartOf = (player: number, ways: number) => Span;

/** Halves by pieces of one length, a piece a player, of which the last takes the remainder. */
export function halvesByPiece(data: Span, players: number, grain: number): PartOf {
  const length = shareOf(data, players, grain);
  const pieces = new Pieces(data, (piece) => (piece === players ? data.length : piece * length));
  return (player, ways) => {
    let first = 0;
    for (let bit = 1; bit < ways; bit *= 2) if (player & bit) first += players / (2 * bit);
    return pieces.at(first, players / ways);
  };
}

/** Halves that are as equal as they can be. */
export function evenHalves(data: Span, grain: number): PartOf {
  return (player, ways) => {
    let part = data;
    for (let bit = 1; bit < ways; bit *= 2) {
      const half = shareOf(part, 2, grain);
      part = player & bit ? part.slice(half, part.length - half) : part.slice(0, half);
    }
    return part;
  };
}

/**
 * The first phase of Rabenseifner's algorithms, a reduce-scatter: in round k a player gives half of its part to the
 * player that differs in bit k, and reduces the other half. As the nearest comes first, rank order is kept.
 */
export function* reduceByHalving(channel: Channel, fold: Fold, partOf: PartOf, op: Reduction): Steps {
  const { me, players } = fold;
  const inbox = partOf(me, Math.min(2, players)).scratch();
  for (let bit = 1; bit < players; bit *= 2) {
    const peer = fold.rankOf(me ^ bit);
    const kept = partOf(me, 2 * bit);
    const theirs = inbox.slice(0, kept.length);
    yield channel.exchange(partOf(me ^ bit, 2 * bit), peer, theirs, peer);
    absorb(op, kept, theirs, peer < channel.rank);
  }
}
