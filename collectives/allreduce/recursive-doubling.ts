import type { Span } from "../../src/mpi/span.ts";
import { Accumulator } from "../accumulator.ts";
import type { Channel, Reduction, Steps } from "../algorithm.ts";
import { Fold } from "../fold.ts";

/** Recursive doubling: in round k a rank swaps its whole sum with the rank that differs in bit k. */
export function* recursiveDoubling(channel: Channel, send: Span, receive: Span, op: Reduction): Steps {
  const { rank } = channel;
  const fold = new Fold(channel);
  if (fold.sitsOut) {
    yield channel.send(send, rank + 1);
    return yield channel.receive(receive, rank + 1);
  }
  const sum = new Accumulator(op, send, receive);
  if (fold.paired) {
    yield channel.receive(sum.inbox, rank - 1);
    sum.prepend();
  }
  for (let bit = 1; bit < fold.players; bit *= 2) {
    const peer = fold.rankOf(fold.me ^ bit);
    yield channel.exchange(sum.value, peer, sum.inbox, peer);
    if (peer < rank) sum.prepend();
    else sum.append();
  }
  receive.copyFrom(sum.value);
  if (fold.paired) yield channel.send(receive, rank - 1);
}
