import type { Span } from "../../src/mpi/span.ts";
import type { Channel, Steps } from "../algorithm.ts";
import { fixedPieces } from "../blocks.ts";

/** For an even p: ranks pair up, then pass two blocks a step to the left and right neighbour in turn. p / 2 steps. */
export function* neighbourExchange(channel: Channel, send: Span, receive: Span): Steps {
  const { rank, size } = channel;
  const blocks = fixedPieces(receive, receive.length / size);
  blocks.at(rank).copyFrom(send);
  yield channel.exchange(blocks.at(rank), rank ^ 1, blocks.at(rank ^ 1), rank ^ 1);
  const ownPair = rank & ~1;
  const outwards = rank === ownPair ? -1 : 1;
  let latest = blocks.at(ownPair, 2);
  for (let step = 1; step < size / 2; step++) {
    const side = step % 2 === 1 ? outwards : -outwards;
    const peer = (rank + side + size) % size;
    const arriving = blocks.at((ownPair + side * 2 * Math.ceil(step / 2) + size) % size, 2);
    yield channel.exchange(latest, peer, arriving, peer);
    latest = arriving;
  }
}
