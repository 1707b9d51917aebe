import type { Channel } from "../../../collectives/algorithm.ts";
import type { Combine } from "../data/value-ops.ts";
import type { Step } from "../device.ts";
import { ANY_SIZE, type Transfer } from "../operation.ts";
import { bundle, decode, encode, unbundle } from "../serialized.ts";
import type { Span } from "../span.ts";
import { childrenOf, parentOf, subtreeSize } from "./binomial.ts";

// Collectives on serialized values, whose sizes the receivers do not know. Relays pass bytes on without decoding them.

export type Outcome<T> = Generator<Step, T, void>;

export function* take(channel: Channel, from: number): Outcome<Span> {
  const arrival = channel.receive(ANY_SIZE, from) as Transfer;
  yield arrival;
  return arrival.data;
}

function* swap(channel: Channel, data: Span, to: number, from: number): Outcome<Span> {
  const sending = channel.isend(data, to);
  const received = yield* take(channel, from);
  yield sending;
  return received;
}

export function merge<T>(low: Span, high: Span, combine: Combine<T>): Span {
  return encode(combine(decode(low), decode(high)));
}

export function* spread(channel: Channel, data: Span | undefined, root: number): Outcome<Span> {
  const { rank, size } = channel;
  const node = (rank - root + size) % size;
  const message = data ?? (yield* take(channel, (parentOf(node) + root) % size));
  for (const child of childrenOf(node, size).reverse()) yield channel.send(message, (child + root) % size);
  return message;
}

/** Gives each rank its own of the root's `parts`. */
export function* deal(channel: Channel, parts: Span[] | undefined, root: number): Outcome<Span> {
  const { rank, size } = channel;
  const node = (rank - root + size) % size;
  const subtree = parts ? rotate(parts, root) : unbundle(yield* take(channel, (parentOf(node) + root) % size));
  for (const child of childrenOf(node, size).reverse()) {
    const share = subtree.slice(child - node, child - node + subtreeSize(child, size));
    yield channel.send(bundle(share), (child + root) % size);
  }
  return subtree[0];
}

/** Gives the root every rank's `data`, in rank order. */
export function* collect(channel: Channel, data: Span, root: number): Outcome<Span[] | undefined> {
  const { rank, size } = channel;
  const node = (rank - root + size) % size;
  let subtree = [data];
  for (const child of childrenOf(node, size))
    subtree = subtree.concat(unbundle(yield* take(channel, (child + root) % size)));
  if (node === 0) return rotate(subtree, size - root);
  yield channel.send(bundle(subtree), (parentOf(node) + root) % size);
  return undefined;
}

export function* collectEverywhere(channel: Channel, data: Span): Outcome<Span[]> {
  const parts = yield* collect(channel, data, 0);
  return unbundle(yield* spread(channel, parts && bundle(parts), 0));
}

/** Step `i` sends to `rank + i` and receives from `rank - i`. */
export function* transpose(channel: Channel, parts: Span[]): Outcome<Span[]> {
  const { rank, size } = channel;
  const received = [...parts];
  for (let distance = 1; distance < size; distance++) {
    const [to, from] = [(rank + distance) % size, (rank - distance + size) % size];
    received[from] = yield* swap(channel, parts[to], to, from);
  }
  return received;
}

/** Up the tree of rank 0, which keeps rank order, and from there to the root. */
export function* fold<T>(channel: Channel, data: Span, combine: Combine<T>, root: number): Outcome<Span | undefined> {
  const { rank, size } = channel;
  let total = data;
  for (const child of childrenOf(rank, size)) total = merge(total, yield* take(channel, child), combine);
  if (rank === 0 && root === 0) return total;
  yield channel.send(total, rank === 0 ? root : parentOf(rank));
  return rank === root ? yield* take(channel, 0) : undefined;
}

/** Recursive doubling. Ranks beyond a power of two pair up first, with a neighbour so that rank order is kept. */
export function* foldEverywhere<T>(channel: Channel, data: Span, combine: Combine<T>): Outcome<Span> {
  const { rank, size } = channel;
  const players = 2 ** (31 - Math.clz32(size));
  const pairs = size - players;
  const paired = rank < 2 * pairs;
  if (paired && rank % 2 === 0) {
    yield channel.send(data, rank + 1);
    return yield* take(channel, rank + 1);
  }
  let total = paired ? merge(yield* take(channel, rank - 1), data, combine) : data;
  const player = paired ? rank >> 1 : rank - pairs;
  for (let bit = 1; bit < players; bit *= 2) {
    const other = player ^ bit;
    const peer = other < pairs ? 2 * other + 1 : other + pairs;
    const theirs = yield* swap(channel, total, peer, peer);
    total = peer < rank ? merge(theirs, total, combine) : merge(total, theirs, combine);
  }
  if (paired) yield channel.send(total, rank - 1);
  return total;
}

/** The combination of the lower ranks' data, and of this rank's too if `inclusive`. */
export function* prefix<T>(
  channel: Channel,
  data: Span,
  combine: Combine<T>,
  inclusive: boolean,
): Outcome<Span | undefined> {
  const { rank, size } = channel;
  let through = data;
  let before: Span | undefined;
  for (let distance = 1; distance < size; distance *= 2) {
    const sending = rank + distance < size ? channel.isend(through, rank + distance) : undefined;
    if (rank >= distance) {
      const lower = yield* take(channel, rank - distance);
      through = merge(lower, through, combine);
      if (!inclusive) before = before ? merge(lower, before, combine) : lower;
    }
    if (sending !== undefined) yield sending;
  }
  return inclusive ? through : before;
}

function rotate(parts: Span[], first: number): Span[] {
  return parts.slice(first).concat(parts.slice(0, first));
}
