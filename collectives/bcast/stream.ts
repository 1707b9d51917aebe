import type { Span } from "../../src/mpi/span.ts";
import type { Channel, Step, Steps } from "../algorithm.ts";
import { asBytes, fixedPieces } from "../blocks.ts";
import { behind } from "../ranks.ts";

/** A rank's place in a tree. */
export interface Family {
  readonly parent: number | undefined;
  readonly children: readonly number[];
}

/** In the tree that fills each level in turn, with ranks counted from the root. A fan-out of 1 makes a chain. */
export function familyOf({ rank, size }: Channel, root: number, fanOut: number): Family {
  const me = behind(rank, root, size);
  const children = Array.from({ length: fanOut }, (_, i) => me * fanOut + i + 1).filter((child) => child < size);
  return {
    parent: me === 0 ? undefined : (root + Math.floor((me - 1) / fanOut)) % size,
    children: children.map((child) => (root + child) % size),
  };
}

/** Passes the data down a tree in segments. A rank forwards one while the next arrives, so all levels work at once. */
export function* stream(channel: Channel, data: Span, { parent, children }: Family, segmentBytes: number): Steps {
  const segments = fixedPieces(asBytes(data), segmentBytes);
  const count = Math.ceil(data.byteLength / segmentBytes);
  const expect = (i: number): Step =>
    parent === undefined || i === count ? [] : channel.receive(segments.at(i), parent);
  let next = expect(0);
  for (let i = 0; i < count; i++) {
    const current = next;
    next = expect(i + 1);
    yield current;
    yield children.map((child) => channel.isend(segments.at(i), child));
  }
}
