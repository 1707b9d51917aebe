import type { Point, Series } from "../../src/plot/chart.ts";
import { formatBytes, significant } from "../../src/support/format.ts";
import { type ClassName, dtJob } from "./dt-job.ts";
import type { Findings, Target } from "./experiment.ts";
import { type Job, simulate } from "./simulate.ts";

const LARGEST_RUN_LIMIT = 1.5e9;
const FOLDED_SHARE_LIMIT = 0.1;

interface Case {
  readonly className: ClassName;
  readonly graph: string;
  /** Its arrays, unfolded, add up to 9 GB or more. It is sampled too, which saves minutes and no memory. */
  readonly foldedOnly?: boolean;
}

const CASES: readonly Case[] = [
  { className: "A", graph: "BH" },
  { className: "A", graph: "WH" },
  { className: "A", graph: "SH" },
  { className: "B", graph: "BH" },
  { className: "B", graph: "WH" },
  { className: "B", graph: "SH", foldedOnly: true },
  { className: "C", graph: "SH", foldedOnly: true },
];

/** Peak resident bytes; NaN for what was not run. */
interface Peaks {
  readonly name: string;
  readonly ranks: number;
  readonly unfolded: number;
  readonly folded: number;
  readonly empty: number;
}

function emptyJob(ranks: number): Job {
  return { program: "experiments/programs/empty.ts", ranks };
}

function measure({ className, graph, foldedOnly }: Case): Peaks {
  const job = dtJob(className, graph);
  return {
    name: `${className} ${graph}`,
    ranks: job.ranks,
    unfolded: foldedOnly ? Number.NaN : simulate(job).peakBytes,
    folded: simulate(dtJob(className, graph, "--fold", ...(foldedOnly ? ["--sample", "0.05"] : []))).peakBytes,
    empty: simulate(emptyJob(job.ranks)).peakBytes,
  };
}

function foldedShare({ unfolded, folded, empty }: Peaks): number {
  return (folded - empty) / (unfolded - empty);
}

function targetsOf(peaks: readonly Peaks[]): Target[] {
  const [largest, whiteHole] = ["C SH", "B WH"].map((wanted) => peaks.find(({ name }) => name === wanted) as Peaks);
  return [
    {
      goal: `folded DT C SH runs on ${largest.ranks} ranks in under ${formatBytes(LARGEST_RUN_LIMIT)}`,
      measured: formatBytes(largest.folded),
      met: largest.folded < LARGEST_RUN_LIMIT,
    },
    {
      goal: `folded DT B WH needs at most ${FOLDED_SHARE_LIMIT} of its unfolded memory above an empty run's`,
      measured: significant(foldedShare(whiteHole)),
      met: foldedShare(whiteHole) <= FOLDED_SHARE_LIMIT,
    },
  ];
}

function bars(name: string, bytes: readonly number[]): Series {
  return { kind: "bar", name, points: bytes.map((peak, i): Point => [i, peak]).filter(([, peak]) => peak > 0) };
}

function rowOf(peaks: Peaks): string[] {
  const { name, ranks, unfolded, folded, empty } = peaks;
  const [whole, share] = Number.isNaN(unfolded) ? ["-", "-"] : [formatBytes(unfolded), significant(foldedShare(peaks))];
  return [name, String(ranks), whole, formatBytes(folded), formatBytes(empty), share];
}

export function dtFolding(): Findings {
  // Transforming a program takes memory of its own, so fill the cache first.
  for (const job of [dtJob("S", "BH"), emptyJob(1)]) simulate(job);
  const peaks = CASES.map(measure);
  const kinds = { unfolded: "unfolded", folded: "folded", empty: "an empty program" } as const;
  return {
    chart: {
      title: "DT's memory with and without folding",
      subtitle: "B SH and C SH run only folded, and sampled: unfolded, their arrays add up to 9 GB and 170 GB",
      panels: [
        {
          x: { label: "class and graph (ranks)", categories: peaks.map(({ name, ranks }) => `${name} (${ranks})`) },
          y: { label: "peak resident memory", format: formatBytes, include: [0] },
          series: Object.entries(kinds).map(([kind, name]) =>
            bars(
              name,
              peaks.map((one) => one[kind as keyof typeof kinds]),
            ),
          ),
        },
      ],
    },
    table: [["run", "ranks", "unfolded", "folded", "empty", "folded / unfolded, above empty"], ...peaks.map(rowOf)],
    targets: targetsOf(peaks),
  };
}
