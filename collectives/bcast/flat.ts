import type { Span } from "../../src/mpi/span.ts";
import type { Channel, Steps } from "../algorithm.ts";
import { concurrent } from "../scatterv/concurrent.ts";

/** Flat tree: the root sends to all ranks at once. It is a scatter whose blocks are all the same. */
export function flat(channel: Channel, data: Span, root: number): Steps {
  return concurrent(channel, channel.rank === root ? (): Span => data : null, data, root);
}
