import { EMPTY } from "../../src/mpi/span.ts";
import type { Channel, Steps } from "../algorithm.ts";
import { binomial as bcast } from "../bcast/binomial.ts";
import { binomial as gather } from "../gather/binomial.ts";

/** An empty gather up a binomial tree, and an empty broadcast down it: 2 (p - 1) messages. */
export function* binomial(channel: Channel): Steps {
  yield* gather(channel, EMPTY, EMPTY, 0);
  yield* bcast(channel, EMPTY, 0);
}
