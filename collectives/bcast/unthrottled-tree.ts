import type { Span } from "../../src/mpi/span.ts";
import type { Algorithms, Channel, Operation, Steps } from "../algorithm.ts";
import { asBytes } from "../blocks.ts";
import { type Family, familyOf } from "./stream.ts";

const SEGMENT_BYTES = 8192;

/**
 * A chain or tree whose top is always rank 0, to which the root first hands the data. All whole segments are under
 * way at once, and the remainder follows in a broadcast of its own.
 */
export function unthrottledTree(fanOut: number): Algorithms["bcast"] {
  return function* broadcast(channel, data, root): Steps {
    if (root !== 0 && channel.rank === root) yield channel.send(data, 0);
    if (root !== 0 && channel.rank === 0) yield channel.receive(data, root);
    // The root is in the tree too, and its own buffer is only for reading.
    const bytes = asBytes(data);
    const buffer = root !== 0 && channel.rank === root ? bytes.scratch() : bytes;
    const family = familyOf(channel, 0, fanOut);
    if (bytes.length <= SEGMENT_BYTES) return yield* forwardWhole(channel, buffer, family);
    const remainder = bytes.length % SEGMENT_BYTES;
    yield* forwardSegments(channel, buffer.slice(0, bytes.length - remainder), family);
    if (remainder > 0) yield* broadcast(channel, bytes.slice(bytes.length - remainder, remainder), root);
  };
}

function* forwardWhole(channel: Channel, data: Span, { parent, children }: Family): Steps {
  if (parent !== undefined) yield channel.receive(data, parent);
  for (const child of children) yield channel.send(data, child);
}

function* forwardSegments(channel: Channel, data: Span, { parent, children }: Family): Steps {
  const segments = Array.from({ length: data.length / SEGMENT_BYTES }, (_, i) =>
    data.slice(i * SEGMENT_BYTES, SEGMENT_BYTES),
  );
  const receives = parent === undefined ? [] : segments.map((segment) => channel.receive(segment, parent));
  const sends: Operation[] = [];
  for (const [i, segment] of segments.entries()) {
    if (parent !== undefined) yield receives[i];
    for (const child of children) sends.push(channel.isend(segment, child));
  }
  yield sends;
}
