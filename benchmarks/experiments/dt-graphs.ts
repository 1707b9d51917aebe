import type { Point } from "../../src/plot/chart.ts";
import { formatSeconds, significant } from "../../src/support/format.ts";
import { type ClassName, dtJob } from "./dt-job.ts";
import type { Findings } from "./experiment.ts";
import { reportedSeconds, simulate } from "./simulate.ts";

const CLASS_NAMES: readonly ClassName[] = ["A", "B"];
const GRAPH_NAMES: Readonly<Record<string, string>> = { BH: "black hole (BH)", WH: "white hole (WH)" };

export function dtGraphs(): Findings {
  const graphs = Object.keys(GRAPH_NAMES);
  const seconds = CLASS_NAMES.map((name) => graphs.map((graph) => reportedSeconds(simulate(dtJob(name, graph)))));
  return {
    chart: {
      title: "DT: gathering into one sink against spreading from one source",
      subtitle: "Gigabit Ethernet, one rank a node",
      columns: CLASS_NAMES.length,
      panels: CLASS_NAMES.map((name, i) => ({
        title: `Class ${name}, ${dtJob(name, "BH").ranks} ranks`,
        x: { label: "graph", categories: Object.values(GRAPH_NAMES) },
        y: { label: "predicted time", format: formatSeconds, include: [0] },
        series: [{ kind: "bar", color: "#0072b2", points: seconds[i].map((time, graph): Point => [graph, time]) }],
      })),
    },
    table: [
      ["class", ...graphs, "BH / WH"],
      ...seconds.map(([bh, wh], i) => [CLASS_NAMES[i], formatSeconds(bh), formatSeconds(wh), significant(bh / wh)]),
    ],
  };
}
