import type { Span } from "../../src/mpi/span.ts";
import type { Channel, Operation, Steps } from "../algorithm.ts";
import { behind } from "../ranks.ts";

const RADIX = 4;

/** The binomial tree in base 4: a rank serves up to three children a digit, all at once. ⌈log4 p⌉ levels. */
export function* knomial(channel: Channel, data: Span, root: number): Steps {
  const { size } = channel;
  const me = behind(channel.rank, root, size);
  let place = 1;
  while (place < size && me % (place * RADIX) === 0) place *= RADIX;
  if (me > 0) yield channel.receive(data, (root + me - (me % (place * RADIX))) % size);
  const sends: Operation[] = [];
  for (place /= RADIX; place >= 1; place /= RADIX) {
    const end = Math.min(me + place * RADIX, size);
    for (let child = me + place; child < end; child += place) sends.push(channel.isend(data, (root + child) % size));
  }
  yield sends;
}
