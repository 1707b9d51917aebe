import type { Listings } from "../listing.ts";
import { binaryTree } from "./binary-tree.ts";
import { binomial } from "./binomial.ts";
import { flat } from "./flat.ts";
import { knomial } from "./knomial.ts";
import { pipeline } from "./pipeline.ts";
import { scatterDoubling, scatterRing } from "./scatter-allgather.ts";
import { unthrottledTree } from "./unthrottled-tree.ts";

export const bcast = {
  binomial_tree: { run: binomial, summary: "binomial tree, farthest child first" },
  flattree: { run: flat, summary: "the root sends to all ranks at once" },
  knomial: { run: knomial, summary: "tree of radix 4" },
  scatter_rdb_allgather: { run: scatterDoubling, summary: "binomial scatter, then allgather by recursive doubling" },
  scatter_LR_allgather: { run: scatterRing, summary: "binomial scatter, then allgather around a ring" },
  ompi_pipeline: { run: pipeline, summary: "pipeline along a chain, in segments of 16 to 128 KiB" },
  binary_tree: { run: binaryTree, summary: "pipeline down a binary tree, in segments of 32 KiB" },
  NTSL: { run: unthrottledTree(1), summary: "chain from rank 0, all segments of 8 KiB at once" },
  NTSB: { run: unthrottledTree(2), summary: "binary tree from rank 0, all segments of 8 KiB at once" },
} satisfies Listings<"bcast">;
