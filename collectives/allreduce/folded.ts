import type { Span } from "../../src/mpi/span.ts";
import type { Algorithms, Channel, Reduction, Steps } from "../algorithm.ts";
import { Fold } from "../fold.ts";

/** Reduces `sum` in place, among the players of the fold. */
type AmongPlayers = (channel: Channel, fold: Fold, sum: Span, op: Reduction) => Steps;

/** Makes an allreduce for any size: a rank that sits out gives its data to the next, and gets the result back. */
export function folded(amongPlayers: AmongPlayers): Algorithms["allreduce"] {
  function* inPair(channel: Channel, fold: Fold, sum: Span, op: Reduction): Steps {
    const partner = channel.rank ^ 1;
    if (fold.sitsOut) {
      yield channel.send(sum, partner);
      return yield channel.receive(sum, partner);
    }
    const theirs = sum.scratch();
    yield channel.receive(theirs, partner);
    op.combine(theirs, sum);
    yield* amongPlayers(channel, fold, sum, op);
    yield channel.send(sum, partner);
  }

  return (channel, send, receive, op) => {
    const fold = new Fold(channel);
    receive.copyFrom(send);
    return (fold.paired ? inPair : amongPlayers)(channel, fold, receive, op);
  };
}
