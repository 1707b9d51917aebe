import { EMPTY } from "../../src/mpi/span.ts";
import type { Channel, Steps } from "../algorithm.ts";
import { floorPowerOfTwo } from "../ranks.ts";

/** Recursive doubling: round k signals `rank xor 2^k`. A rank past the last power of two has a lower one stand in. */
export function* recursiveDoubling(channel: Channel): Steps {
  const { rank, size } = channel;
  const players = floorPowerOfTwo(size);
  if (rank >= players) return yield channel.exchange(EMPTY, rank - players, EMPTY, rank - players);
  const standsIn = rank + players < size;
  if (standsIn) yield channel.receive(EMPTY, rank + players);
  for (let bit = 1; bit < players; bit *= 2) yield channel.exchange(EMPTY, rank ^ bit, EMPTY, rank ^ bit);
  if (standsIn) yield channel.send(EMPTY, rank + players);
}
