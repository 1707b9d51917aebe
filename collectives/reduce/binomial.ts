import type { Span } from "../../src/mpi/span.ts";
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
  let sum = send;
  let spare: Span | undefined;
  for (let distance = 1; distance < reach && me + distance < size; distance *= 2) {
    const inbox = spare ?? send.scratch();
    yield channel.receive(inbox, (rank + distance) % size);
    op.combine(sum, inbox);
    spare = sum === send ? undefined : sum;
    sum = inbox;
  }
  if (me > 0) yield channel.send(sum, behind(rank, reach, size));
  else if (rank !== root) yield channel.send(sum, root);
  if (receive === null) return;
  if (rank === top) receive.copyFrom(sum);
  else yield channel.receive(receive, top);
}
