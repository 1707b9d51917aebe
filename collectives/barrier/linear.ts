import { EMPTY } from "../../src/mpi/span.ts";
import type { Channel, Steps } from "../algorithm.ts";

/** Every rank reports to rank 0, which then releases them all at once. */
export function* linear(channel: Channel): Steps {
  if (channel.rank > 0) {
    yield channel.send(EMPTY, 0);
    return yield channel.receive(EMPTY, 0);
  }
  const others = Array.from({ length: channel.size - 1 }, (_, i) => i + 1);
  yield others.map((rank) => channel.receive(EMPTY, rank));
  yield others.map((rank) => channel.isend(EMPTY, rank));
}
