import type { Span } from "../../src/mpi/span.ts";
import type { Channel, Reduction, Steps } from "../algorithm.ts";
import { piecesOf } from "../blocks.ts";
import { Fold } from "../fold.ts";

/** Recursive halving: a rank gives the far half of the ranks their half of the blocks, and goes on within its half. */
export function* recursiveHalving(
  channel: Channel,
  send: Span,
  receive: Span,
  counts: ArrayLike<number>,
  op: Reduction,
): Steps {
  const { rank } = channel;
  const fold = new Fold(channel);
  if (fold.sitsOut) {
    yield channel.send(send, rank + 1);
    if (counts[rank] > 0) yield channel.receive(receive, rank + 1);
    return;
  }
  const sum = send.scratch();
  const inbox = send.scratch();
  sum.copyFrom(send);
  if (fold.paired) {
    yield channel.receive(inbox, rank - 1);
    op.combine(inbox, sum);
  }
  const blocks = piecesOf(sum, counts);
  /** The blocks of the `width` players among which `player` is. */
  const blocksAround = (player: number, width: number): Span => {
    const first = fold.firstRankOf(player & -width);
    return blocks.at(first, fold.firstRankOf((player & -width) + width) - first);
  };
  for (let width = fold.players >> 1; width > 0; width >>= 1) {
    const peer = fold.rankOf(fold.me ^ width);
    const kept = blocksAround(fold.me, width);
    const given = blocksAround(fold.me ^ width, width);
    const theirs = inbox.slice(0, kept.length);
    const arrival = kept.length > 0 ? channel.receive(theirs, peer) : [];
    if (given.length > 0) yield channel.send(given, peer);
    yield arrival;
    op.combine(theirs, kept);
  }
  receive.copyFrom(blocks.at(rank));
  if (fold.paired && counts[rank - 1] > 0) yield channel.send(blocks.at(rank - 1), rank - 1);
}
