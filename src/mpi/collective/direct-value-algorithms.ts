import type { Channel } from "../../../collectives/algorithm.ts";
import type { Combine } from "../data/value-ops.ts";
import type { Span } from "../span.ts";
import { merge, type Outcome, take } from "./value-algorithms.ts";

// The value collectives in which some ranks can leave early, with every message going straight to who needs it.

export function spread(channel: Channel, data: Span | undefined, root: number): Outcome<Span> {
  return deal(channel, data && new Array(channel.size).fill(data), root);
}

export function* deal(channel: Channel, parts: Span[] | undefined, root: number): Outcome<Span> {
  if (!parts) return yield* take(channel, root);
  yield parts.flatMap((part, to) => (to === root ? [] : channel.isend(part, to)));
  return parts[root];
}

export function* collect(channel: Channel, data: Span, root: number): Outcome<Span[] | undefined> {
  if (channel.rank !== root) {
    yield channel.send(data, root);
    return undefined;
  }
  const parts: Span[] = [];
  for (let from = 0; from < channel.size; from++) parts.push(from === root ? data : yield* take(channel, from));
  return parts;
}

export function* fold<T>(channel: Channel, data: Span, combine: Combine<T>, root: number): Outcome<Span | undefined> {
  return (yield* collect(channel, data, root))?.reduce((low, high) => merge(low, high, combine));
}

export function* prefix<T>(
  channel: Channel,
  data: Span,
  combine: Combine<T>,
  inclusive: boolean,
): Outcome<Span | undefined> {
  const { rank, size } = channel;
  const sending = Array.from({ length: size - rank - 1 }, (_, i) => channel.isend(data, rank + 1 + i));
  const parts: Span[] = [];
  for (let from = 0; from < rank; from++) parts.push(yield* take(channel, from));
  yield sending;
  if (inclusive) parts.push(data);
  return parts.length > 0 ? parts.reduce((low, high) => merge(low, high, combine)) : undefined;
}
