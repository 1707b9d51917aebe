import { EMPTY } from "../../src/mpi/span.ts";
import type { Channel, Steps } from "../algorithm.ts";
import { behind } from "../ranks.ts";

/** Dissemination: in round k every rank signals the one 2^k ahead. ⌈log2 p⌉ rounds for any p. */
export function* dissemination(channel: Channel): Steps {
  const { rank, size } = channel;
  for (let distance = 1; distance < size; distance *= 2) {
    yield channel.exchange(EMPTY, (rank + distance) % size, EMPTY, behind(rank, distance, size));
  }
}
