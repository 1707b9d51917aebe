import type { Quorum } from "./device.ts";
import type { Operation } from "./operation.ts";

/** The indices that a wait or test for this quorum would report now. */
export function finishedIndices(operations: readonly Operation[], quorum: Quorum): number[] {
  const indices: number[] = [];
  for (let i = 0; i < operations.length; i++) {
    if (operations[i].state !== "pending") indices.push(i);
    else if (quorum === "all") return [];
    if (quorum === "any" && indices.length > 0) break;
  }
  return indices;
}
