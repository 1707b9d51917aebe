import type { Span } from "../../src/mpi/span.ts";
import type { Channel, Steps } from "../algorithm.ts";
import { rotateInto } from "../blocks.ts";
import { behind, treeReach } from "../ranks.ts";

/** Binomial tree: a rank collects the blocks of its subtree, nearest child first, and sends them up in one message. */
export function* binomial(channel: Channel, send: Span, receive: Span | null, root: number): Steps {
  const { size } = channel;
  const me = behind(channel.rank, root, size);
  const reach = treeReach(me, size);
  const ranks = Math.min(reach, size - me);
  let subtree: Span;
  if (me > 0) subtree = ranks === 1 ? send : send.scratch(ranks * send.length);
  else subtree = root === 0 ? (receive as Span) : (receive as Span).scratch();
  const block = subtree.length / ranks;
  subtree.copyFrom(send);
  for (let distance = 1; distance < ranks; distance *= 2) {
    const share = subtree.slice(distance * block, Math.min(distance, ranks - distance) * block);
    yield channel.receive(share, (root + me + distance) % size);
  }
  if (me > 0) yield channel.send(subtree, (root + me - reach) % size);
  else if (root > 0) rotateInto(receive as Span, subtree, (size - root) * block);
}
