import { mix } from "../device/digest.ts";
import type { Execution } from "../device/execution.ts";
import type { Rank } from "../device/rank.ts";

function patternOf({ transfers }: Rank, kind: "send" | "receive"): number {
  let digest = 0;
  for (const transfer of transfers) {
    if (transfer.kind !== kind || transfer.state === "cancelled") continue;
    const send = transfer.kind === "send" ? transfer : transfer.send;
    digest = mix(mix(mix(digest, transfer.peer), transfer.tag), transfer.context);
    if (!send?.isValue) digest = mix(digest, transfer.bytes);
  }
  return digest;
}

/** Which ranks send, or receive, a different sequence of messages in different executions. Contents do not count. */
export class Patterns {
  readonly varying: Record<"send" | "receive", Set<number>> = { send: new Set(), receive: new Set() };
  private readonly first: Record<"send" | "receive", number[]> = { send: [], receive: [] };

  add({ ranks }: Execution): void {
    for (const kind of ["send", "receive"] as const) {
      for (const rank of ranks) {
        const pattern = patternOf(rank, kind);
        this.first[kind][rank.rank] ??= pattern;
        if (this.first[kind][rank.rank] !== pattern) this.varying[kind].add(rank.rank);
      }
    }
  }
}
