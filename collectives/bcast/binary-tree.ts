import type { Span } from "../../src/mpi/span.ts";
import type { Channel, Steps } from "../algorithm.ts";
import { familyOf, stream } from "./stream.ts";

const SEGMENT_BYTES = 32768;

/** Pipelined binary tree: log2 p levels instead of the chain's p, but a rank's two children share its link. */
export function binaryTree(channel: Channel, data: Span, root: number): Steps {
  return stream(channel, data, familyOf(channel, root, 2), SEGMENT_BYTES);
}
