import type { Span } from "../../src/mpi/span.ts";
import type { Channel, Reduction, Step, Steps } from "../algorithm.ts";

/** Doubling: after round k a rank holds the sum of the 2^k ranks that end with it. ⌈log2 p⌉ rounds for any p. */
export function* doubling(channel: Channel, send: Span, receive: Span, op: Reduction): Steps {
  const inbox = receive.scratch();
  receive.copyFrom(send);
  for (let distance = 1; distance < channel.size; distance *= 2) {
    yield passAlong(channel, receive, inbox, distance);
    if (channel.rank >= distance) op.combine(inbox, receive);
  }
}

/** Sends to the rank `distance` ahead and receives from the rank `distance` behind, where they exist. */
export function passAlong(channel: Channel, send: Span, receive: Span, distance: number): Step {
  const to = channel.rank + distance;
  const from = channel.rank - distance;
  if (from < 0) return to < channel.size ? channel.send(send, to) : [];
  return to < channel.size ? channel.exchange(send, to, receive, from) : channel.receive(receive, from);
}
