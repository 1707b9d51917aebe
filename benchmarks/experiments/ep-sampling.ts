import type { Panel, Point } from "../../src/plot/chart.ts";
import { formatSeconds, significant } from "../../src/support/format.ts";
import { median } from "../measure.ts";
import type { Findings, Target } from "./experiment.ts";
import { reportedSeconds, simulate } from "./simulate.ts";

const RANKS = 4;
/** The last is the plain run, with no sampling macro. */
const RATIOS: readonly number[] = [0.05, 0.25, 0.5, 0.75, 1];
const ROUNDS = 3;
const TARGET = { ratio: 0.25, speedUp: 3.5, error: 0.05 } as const;

interface Result {
  readonly ratio: number;
  readonly wall: number;
  readonly predicted: number;
}

const percent = (share: number): string => `${significant(100 * share)}%`;

function runEp(className: string, ratio: number): Result {
  const run = simulate({
    program: "nas/ep.ts",
    args: [className, ...(ratio < 1 ? ["--sample", ratio] : [])],
    ranks: RANKS,
  });
  return { ratio, wall: run.wallSeconds, predicted: reportedSeconds(run) };
}

/** The ratios take turns, so that a slow spell of the machine falls on all alike. */
function measure(): Result[] {
  runEp("S", 1); // Fills the cache of transformed programs.
  const rounds = Array.from({ length: ROUNDS }, () => RATIOS.map((ratio) => runEp("A", ratio)));
  return RATIOS.map((ratio, i) => ({
    ratio,
    wall: median(rounds.map((round) => round[i].wall)),
    predicted: median(rounds.map((round) => round[i].predicted)),
  }));
}

function panel(title: string, results: readonly Result[], field: "wall" | "predicted"): Panel {
  return {
    title,
    x: { label: "share of the batches really run", ticks: RATIOS, format: percent, include: [0] },
    y: { label: `${field} time`, format: formatSeconds, include: [0] },
    series: [
      { kind: "line", markers: true, color: "#0072b2", points: results.map((one): Point => [one.ratio, one[field]]) },
    ],
  };
}

export function epSampling(): Findings {
  const results = measure();
  const plain = results[results.length - 1];
  const speedUp = ({ wall }: Result): number => plain.wall / wall;
  const error = ({ predicted }: Result): number => predicted / plain.predicted - 1;
  const sampled = results[RATIOS.indexOf(TARGET.ratio)];
  const targets: Target[] = [
    {
      goal: `EP sampled at ${percent(TARGET.ratio)} simulates at least ${TARGET.speedUp} times faster`,
      measured: `${significant(speedUp(sampled))} times`,
      met: speedUp(sampled) >= TARGET.speedUp,
    },
    {
      goal: `its predicted time stays within ${percent(TARGET.error)}`,
      measured: percent(error(sampled)),
      met: Math.abs(error(sampled)) <= TARGET.error,
    },
  ];
  return {
    chart: {
      title: "EP against the sampling ratio",
      subtitle: `Class A on ${RANKS} ranks; the median of ${ROUNDS} runs`,
      panels: [panel("What the simulation costs", results, "wall"), panel("What it predicts", results, "predicted")],
      columns: 2,
    },
    table: [
      ["ratio", "wall time", "speed-up", "predicted", "error"],
      ...results.map((one) => [
        percent(one.ratio),
        formatSeconds(one.wall),
        significant(speedUp(one)),
        formatSeconds(one.predicted),
        percent(error(one)),
      ]),
    ],
    targets,
  };
}
