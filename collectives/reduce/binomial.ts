import type { Span } from "../../src/mpi/span.ts";
import { Accumulator } from "../accumulator.ts";
import type { Channel, Reduction, Steps } from "../algorithm.ts";
import { behind, treeReach } from "../ranks.ts";

/**
 * Binomial tree: a rank combines its children's results, nearest first, and sends the sum up. Only the tree of rank 0
 * keeps rank order, so an op that does not commute goes there first, and then to the root.
 */
export function* binomial(channel: Channel, send: Span, receive: Span | null, op: Reduction, root: number): Steps {
  const { rank, size } = channel;
  if (send.length === 0) return;
  const top = op.commutative ? root : 0;
  const me = behind(rank, top, size);
  const reach = treeReach(me, size);
  const sum = new Accumulator(op, send);
  for (let distance = 1; distance < reach && me + distance < size; distance *= 2) {
    yield channel.receive(sum.inbox, (rank + distance) % size);
    sum.append();
  }
  if (me > 0) yield channel.send(sum.value, behind(rank, reach, size));
  else if (rank !== root) yield channel.send(sum.value, root);
  if (rank !== root) return;
  if (rank === top) (receive as Span).copyFrom(sum.value);
  else yield channel.receive(receive as Span, top);
}
