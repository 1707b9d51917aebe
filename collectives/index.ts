// The package "smpi/collectives": what a collective algorithm is written against, ours and users' alike.
export { EMPTY, type Span } from "../src/mpi/span.ts";
export type * from "./algorithm.ts";
export { asBytes, type BlockOf, equalBlocks, unequalBlocks } from "./blocks.ts";
