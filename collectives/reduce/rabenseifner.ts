import type { Span } from "../../src/mpi/span.ts";
import type { Channel, Reduction, Steps } from "../algorithm.ts";
import { absorb } from "../combine.ts";
import { Fold } from "../fold.ts";
import { evenHalves, halvesByPiece, type PartOf, reduceByHalving } from "../halving.ts";

// Rabenseifner's reduce for long vectors: a reduce-scatter by recursive halving, then a binomial gather. No rank
// moves more than about twice the vector. The two forms differ in how they cut it, and how they fold extra ranks.

/** Rabenseifner's own form: the two ranks of a pair share the work of combining their vectors. */
export function* rabenseifner(channel: Channel, send: Span, receive: Span | null, op: Reduction, root: number): Steps {
  const { rank } = channel;
  const fold = new Fold(channel, "even");
  const sum = workspace(send, receive);
  const partOf = evenHalves(sum, op.grain);
  if (fold.paired) {
    const partner = rank ^ 1;
    const theirs = partOf(rank, 2).scratch();
    yield channel.exchange(partOf(partner, 2), partner, theirs, partner);
    absorb(op, partOf(rank, 2), theirs, partner < rank);
    yield fold.sitsOut ? channel.send(partOf(rank, 2), partner) : channel.receive(partOf(partner, 2), partner);
  }
  if (!fold.sitsOut) yield* reduceByHalving(channel, fold, partOf, op);
  yield* gatherParts(channel, fold, partOf, root);
}

/** MPICH's form: the odd rank of a pair hands over its whole vector. */
export function* scatterGather(channel: Channel, send: Span, receive: Span | null, op: Reduction, root: number): Steps {
  const { rank } = channel;
  const fold = new Fold(channel, "even");
  const sum = workspace(send, receive);
  const partOf = halvesByPiece(sum, fold.players, op.grain);
  if (fold.sitsOut) yield channel.send(send, rank - 1);
  else if (fold.paired) {
    const theirs = sum.scratch();
    yield channel.receive(theirs, rank + 1);
    absorb(op, sum, theirs, false);
  }
  if (!fold.sitsOut) yield* reduceByHalving(channel, fold, partOf, op);
  yield* gatherParts(channel, fold, partOf, root);
}

function workspace(send: Span, receive: Span | null): Span {
  const sum = receive ?? send.scratch();
  sum.copyFrom(send);
  return sum;
}

/** Undoes the halving, towards the root. A root that sat out first takes the place of player 0. */
function* gatherParts(channel: Channel, fold: Fold, partOf: PartOf, root: number): Steps {
  const { rank, size } = channel;
  const atRoot = new Fold({ rank: root, size }, "even");
  if (atRoot.sitsOut && rank === 0) return yield channel.send(partOf(0, fold.players), root);
  if (atRoot.sitsOut && rank === root) yield channel.receive(partOf(0, fold.players), 0);
  else if (fold.sitsOut) return;
  const top = atRoot.sitsOut ? 0 : atRoot.me;
  const me = rank === root ? top : fold.me;
  for (let bit = fold.players >> 1; bit > 0; bit >>= 1) {
    const peer = (me ^ bit) === top ? root : fold.rankOf(me ^ bit);
    if ((me ^ top) & bit) return yield channel.send(partOf(me, 2 * bit), peer);
    yield channel.receive(partOf(me ^ bit, 2 * bit), peer);
  }
}
