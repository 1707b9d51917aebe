import type { Panel, Point } from "../../src/plot/chart.ts";
import { formatBytes, formatSeconds, significant } from "../../src/support/format.ts";
import type { Findings } from "./experiment.ts";
import { simulate } from "./simulate.ts";

const RANKS = 16;
/** From 4 B to 4 MB. */
const BLOCK_SIZES: readonly number[] = Array.from({ length: 7 }, (_, i) => 4 * 10 ** i);
const LARGEST = BLOCK_SIZES.length - 1;

interface Timings {
  readonly name: string;
  /** By block size, then by rank. */
  readonly seconds: readonly number[][];
}

function time(operation: string, algorithm: string, contention: boolean): Timings {
  const { output } = simulate({
    program: "experiments/programs/collective.ts",
    args: [operation, ...BLOCK_SIZES],
    ranks: RANKS,
    platform: "oversubscribed",
    settings: [
      `smpi/${operation}:${algorithm}`,
      `network/contention:${contention ? "yes" : "no"}`,
      "smpi/simulate-computation:no",
    ],
  });
  const lines = output.trim().split("\n");
  return { name: `${contention ? "with" : "without"} contention`, seconds: lines.map((line) => JSON.parse(line)) };
}

function byRank(timings: readonly Timings[]): Panel {
  return {
    title: `Each rank, with blocks of ${formatBytes(BLOCK_SIZES[LARGEST])}`,
    x: { label: "rank", categories: Array.from({ length: RANKS }, (_, rank) => String(rank)) },
    y: { label: "predicted time", format: formatSeconds, include: [0] },
    series: timings.map(({ name, seconds }) => ({
      kind: "bar",
      name,
      points: seconds[LARGEST].map((time, rank): Point => [rank, time]),
    })),
  };
}

function bySize(timings: readonly Timings[]): Panel {
  return {
    title: "The slowest rank",
    x: { label: "block size", scale: "log", ticks: BLOCK_SIZES, format: formatBytes },
    y: { label: "predicted time", scale: "log", format: formatSeconds },
    series: timings.map(({ name, seconds }) => ({
      kind: "line",
      markers: true,
      name,
      points: seconds.map((times, i): Point => [BLOCK_SIZES[i], Math.max(...times)]),
    })),
  };
}

function compare(title: string, operation: string, algorithm: string): Findings {
  const timings = [time(operation, algorithm, true), time(operation, algorithm, false)];
  const rows = BLOCK_SIZES.map((bytes, i) => {
    const [shared, alone] = timings.map(({ seconds }) => Math.max(...seconds[i]));
    return [formatBytes(bytes), formatSeconds(shared), formatSeconds(alone), significant(shared / alone)];
  });
  return {
    chart: {
      title: `${title}, with and without contention`,
      subtitle: `${RANKS} ranks on Gigabit Ethernet, through a switch that carries 1.5 Gb/s in all`,
      panels: [byRank(timings), bySize(timings)],
      columns: 2,
    },
    table: [["block", ...timings.map(({ name }) => name), "ratio"], ...rows],
  };
}

export function scatter(): Findings {
  return compare("Binomial scatter", "scatter", "ompi_binomial");
}

export function alltoall(): Findings {
  return compare("Pairwise all-to-all", "alltoall", "pair");
}
