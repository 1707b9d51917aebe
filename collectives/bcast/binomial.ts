import type { Span } from "../../src/mpi/span.ts";
import type { Channel, Steps } from "../algorithm.ts";
import { behind, treeReach } from "../ranks.ts";

/** Binomial tree: the ranks that have the data double in each of ⌈log2 p⌉ rounds. Farthest child first. */
export function* binomial(channel: Channel, data: Span, root: number): Steps {
  const { size } = channel;
  const me = behind(channel.rank, root, size);
  let distance = treeReach(me, size);
  if (me > 0) yield channel.receive(data, (root + me - distance) % size);
  for (distance >>= 1; distance > 0; distance >>= 1) {
    if (me + distance < size) yield channel.send(data, (root + me + distance) % size);
  }
}
