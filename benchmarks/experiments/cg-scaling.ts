import type { Axis, Point, Series } from "../../src/plot/chart.ts";
import { formatSeconds, significant } from "../../src/support/format.ts";
import type { Findings } from "./experiment.ts";
import { reportedSeconds, simulate } from "./simulate.ts";

const RANK_COUNTS: readonly number[] = [1, 2, 4, 8, 16, 32, 64];
const CLUSTERS: Readonly<Record<string, string>> = { ethernet: "Gigabit Ethernet", infiniband: "100 Gb/s InfiniBand" };

function curve(name: string, values: readonly number[]): Series {
  return { kind: "line", markers: true, name, points: values.map((value, i): Point => [RANK_COUNTS[i], value]) };
}

export function cgScaling(): Findings {
  const clusters = Object.entries(CLUSTERS).map(([platform, name]) => {
    const runs = RANK_COUNTS.map((ranks) => simulate({ program: "nas/cg.ts", args: ["A"], ranks, platform }));
    const seconds = runs.map(reportedSeconds);
    return { name, seconds, speedUps: seconds.map((time) => seconds[0] / time) };
  });
  const x: Axis = { label: "ranks", scale: "log", ticks: RANK_COUNTS };
  const ideal: Series = { ...curve("ideal", RANK_COUNTS), markers: false, dashed: true, color: "#9aa5b1" };
  return {
    chart: {
      title: "CG's strong scaling on two hypothetical clusters",
      subtitle: "Class A; the same nodes, one rank on each",
      columns: 2,
      panels: [
        {
          x,
          y: { label: "predicted time", scale: "log", format: formatSeconds },
          series: clusters.map(({ name, seconds }) => curve(name, seconds)),
        },
        {
          x,
          y: { label: "speed-up", scale: "log", ticks: RANK_COUNTS },
          series: [ideal, ...clusters.map(({ name, speedUps }) => curve(name, speedUps))],
        },
      ],
    },
    table: [
      ["ranks", ...clusters.flatMap(({ name }) => [name, "speed-up"])],
      ...RANK_COUNTS.map((ranks, i) => [
        String(ranks),
        ...clusters.flatMap(({ seconds, speedUps }) => [formatSeconds(seconds[i]), significant(speedUps[i])]),
      ]),
    ],
  };
}
