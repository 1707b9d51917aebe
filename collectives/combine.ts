import type { Span } from "../src/mpi/span.ts";
import type { Reduction } from "./algorithm.ts";

/** Stores the reduction of `operands`, which are in rank order, in `result`. That may be the memory of one of them. */
export function combineInOrder(op: Reduction, operands: readonly Span[], result: Span): void {
  const sum = result.scratch();
  sum.copyFrom(operands[operands.length - 1]);
  for (let i = operands.length - 2; i >= 0; i--) op.combine(operands[i], sum);
  result.copyFrom(sum);
}

/** Combines a peer's data into `sum`, in rank order. It may overwrite `theirs`. */
export function absorb(op: Reduction, sum: Span, theirs: Span, peerIsLower: boolean): void {
  if (peerIsLower || op.commutative) op.combine(theirs, sum);
  else {
    op.combine(sum, theirs);
    sum.copyFrom(theirs);
  }
}
