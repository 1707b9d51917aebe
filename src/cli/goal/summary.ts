import type { Traffic } from "../../goal/result.ts";
import { formatBytes, formatCount, formatSeconds, formatTable, plural, significant } from "../../support/format.ts";

export interface GoalSummary {
  readonly nanoseconds: number;
  readonly latestRank: number;
  readonly ranks: number;
  readonly model: string;
  readonly traffic: Traffic;
  readonly events: number;
  /** What the simulation took, without reading or generating the schedule. */
  readonly wallSeconds: number;
}

export function summarize({
  nanoseconds,
  latestRank,
  ranks,
  model,
  traffic,
  events,
  wallSeconds,
}: GoalSummary): string {
  const rate = `${formatCount(Math.round(events / wallSeconds))} events a second`;
  const rows = [
    ["model", model],
    [
      "traffic",
      `${plural(traffic.messages, "message")}, ${formatBytes(traffic.bytes)}, among ${plural(ranks, "rank")}`,
    ],
    ["speed", `${rate} (${formatCount(events)} in ${formatSeconds(wallSeconds)})`],
  ];
  const time = `${nanoseconds} ns (${significant(nanoseconds / 1e9, 6)} s)`;
  return `latest finish time ${time}, on rank ${latestRank}\n${formatTable(rows, "  ")}`;
}
