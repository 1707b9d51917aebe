// A collective algorithm of your own: a broadcast that runs both ways around the ring of ranks.
// It is not a program. Give it to one, whose every bcast then uses it:
//
//   smpirun -np 16 --cfg=smpi/bcast:./examples/my-bcast.ts app.ts
import type { Channel, Span, Steps } from "smpi/collectives";

export default function* twoWayRing(channel: Channel, data: Span, root: number): Steps {
  const { rank, size } = channel;
  const next = (rank + 1) % size;
  const previous = (rank + size - 1) % size;
  // Ranks up to half-way round get the data clockwise, and the others counter-clockwise.
  const position = (rank - root + size) % size;
  const halfWay = Math.floor(size / 2);

  if (position === 0) {
    // A method posts its message at once, and `yield` waits for one message or for an array of them.
    const neighbours = [next, previous].slice(0, size - 1);
    yield neighbours.map((neighbour) => channel.isend(data, neighbour));
  } else if (position <= halfWay) {
    yield channel.receive(data, previous);
    if (position < halfWay) yield channel.send(data, next);
  } else {
    yield channel.receive(data, next);
    if (position > halfWay + 1) yield channel.send(data, previous);
  }
}
