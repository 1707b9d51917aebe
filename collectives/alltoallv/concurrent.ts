import type { Channel, Steps } from "../algorithm.ts";
import type { BlockOf } from "../blocks.ts";
import { behind } from "../ranks.ts";

/** Every rank posts all its receives, then all its sends: in rank order, or backwards from the rank before it. */
export function concurrent(
  order: "in rank order" | "backwards",
): (channel: Channel, send: BlockOf, receive: BlockOf) => Steps {
  return function* (channel, send, receive): Steps {
    const { rank, size } = channel;
    const others = Array.from({ length: size - 1 }, (_, i) => {
      if (order === "backwards") return behind(rank, i + 1, size);
      return i < rank ? i : i + 1;
    });
    receive(rank).copyFrom(send(rank));
    const receives = others.map((from) => channel.receive(receive(from), from));
    yield receives.concat(others.map((to) => channel.isend(send(to), to)));
  };
}
