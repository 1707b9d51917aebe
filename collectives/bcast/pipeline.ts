import type { Span } from "../../src/mpi/span.ts";
import type { Channel, Steps } from "../algorithm.ts";
import { familyOf, stream } from "./stream.ts";

/** Open MPI's fit, as SimGrid applies it: a segment size suits fewer ranks than a line in the message's size. */
function segmentBytes(bytes: number, size: number): number {
  if (size < 1.6134e-6 * bytes + 2.1102) return 131072;
  if (size < 2.3679e-6 * bytes + 1.1787) return 65536;
  return size < 3.2118e-6 * bytes + 8.7936 ? 16384 : 131072;
}

/** Pipeline: segments flow along the chain of ranks. With s segments, it takes p + s - 2 steps of one segment. */
export function pipeline(channel: Channel, data: Span, root: number): Steps {
  return stream(channel, data, familyOf(channel, root, 1), segmentBytes(data.byteLength, channel.size));
}
