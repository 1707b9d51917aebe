import { simulatedTimeOf } from "../../runtime/result.ts";
import type { Run } from "../../runtime/simulate.ts";
import { formatBytes, formatSeconds, formatTable, plural, significant, withPrefix } from "../../support/format.ts";

export function total(values: Float64Array): number {
  return values.reduce((sum, value) => sum + value, 0);
}

function describeShares({ simulation: { ledger } }: Run): string {
  const whole = total(ledger.finishTime);
  const [compute, communication] = [total(ledger.computeTime), total(ledger.communicationTime)];
  const share = (part: number): string => `${whole > 0 ? Math.round((100 * Math.max(0, part)) / whole) : 0}%`;
  return `compute ${share(compute)}, communication ${share(communication)}, waiting ${share(whole - compute - communication)}`;
}

function describeHostSpeed({ hostSpeed, settings, workload }: Run): string[][] {
  if (!workload.timeable) return [];
  if (hostSpeed === undefined) return [["own code", "not timed"]];
  const source = settings["smpi/host-speed"] === "auto" ? "measured" : "as set";
  return [["host speed", `${withPrefix(hostSpeed, "f")} on this machine, ${source}`]];
}

export function summarize(run: Run, wallSeconds: number): string {
  const { simulation, workload } = run;
  const { size, platform, ledger } = simulation;
  const time = `simulated time ${significant(simulatedTimeOf(simulation), 6)} s`;
  const rows = [
    ["ranks' time", describeShares(run)],
    [
      "traffic",
      `${plural(ledger.messages, "message")}, ${formatBytes(ledger.bytes)} (${plural(ledger.bytes, "byte")})`,
    ],
    ...describeHostSpeed(run),
    ["wall time", formatSeconds(wallSeconds)],
  ];
  const headline = `${time}, ${plural(size, "rank")} on ${platform.name}`;
  return [headline, formatTable(rows, "  "), ...(workload.remarks?.() ?? [])].join("\n");
}
