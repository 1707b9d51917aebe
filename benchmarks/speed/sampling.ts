// How well sampling and burst timing hold up against the JIT compiler and the garbage collector.
//   npx tsx benchmarks/speed/sampling.ts
import { readFileSync } from "node:fs";
import path from "node:path";
import { formatSeconds, formatTable } from "../../src/support/format.ts";
import { packageFile } from "../../src/support/package-files.ts";
import { fastest, measureOurs, median, scratchFolder, type Word } from "../measure.ts";

const KERNELS: string = packageFile("benchmarks", "speed", "programs", "kernels.ts");
const EP: string = packageFile("benchmarks", "nas", "ep.ts");
const REPEATS = 3;

function ratio(value: number, base: number): string {
  return (value / base).toFixed(2);
}

/** For each run, each rank's figures. */
function runKernel(ranks: number, words: readonly Word[]): number[][][] {
  const run = (): number[][] => JSON.parse(measureOurs("smpirun", ["-np", ranks, KERNELS, ...words]).output);
  return Array.from({ length: REPEATS }, run);
}

function onMedianRank(runs: readonly number[][][], figure: number): number {
  return median(runs.map((ranks) => median(ranks.map((figures) => figures[figure]))));
}

function warmUp(): string[][] {
  const rows = [100, 1000, 10_000, 100_000].map((length) => {
    const words = [length, 2e7 / length];
    const whole = runKernel(4, ["local", ...words, "--cfg=smpi/sampling:no"]);
    const compare = (mode: string): string[] => {
      const runs = runKernel(4, [mode, ...words]);
      return [1, 0].map((figure) => ratio(onMedianRank(runs, figure), onMedianRank(whole, figure)));
    };
    return [formatSeconds(onMedianRank(whole, 1)), ...compare("local"), ...compare("global")];
  });
  return [["block", "local: mean", "total", "global: mean", "total"], ...rows];
}

function garbage(): string[][] {
  const alone = onMedianRank(runKernel(1, ["allocating", 0]), 0);
  const ofRankZero = (litter: number): number => median(runKernel(16, ["allocating", litter]).map(([[time]]) => time));
  return [
    [
      "median rank of 16, all alike (target: 0.7 to 1.3)",
      ratio(onMedianRank(runKernel(16, ["allocating", 0]), 0), alone),
    ],
    ["beside 15 ranks that keep 2,000 objects a round", ratio(ofRankZero(2000), alone)],
    ["beside 15 ranks that keep 10,000 objects a round", ratio(ofRankZero(10_000), alone)],
  ];
}

function embarrassinglyParallel(): string[][] {
  const result = path.join(scratchFolder(), "result.json");
  const [whole, sampled] = [[], ["--sample", 0.25]].map((flags) => {
    const predictions: number[] = [];
    const { wallSeconds } = fastest(REPEATS, () => {
      const measurement = measureOurs("smpirun", ["-np", 4, "-json", result, EP, "A", ...flags]);
      predictions.push(JSON.parse(readFileSync(result, "utf8")).simulatedTime);
      return measurement;
    });
    return { wallSeconds, predicted: median(predictions) };
  });
  return [
    ["times faster (target: 3.5)", ratio(whole.wallSeconds, sampled.wallSeconds)],
    ["predicted time over the unsampled one (target: 0.95 to 1.05)", ratio(sampled.predicted, whole.predicted)],
  ];
}

const PARTS: readonly [string, () => string[][]][] = [
  ["Charged with 5 iterations sampled, over charged with every block run; 4 ranks", warmUp],
  ["An allocating kernel's charge, over its charge on 1 rank", garbage],
  ["EP class A on 4 ranks, sampled at 25%", embarrassinglyParallel],
];
for (const [title, part] of PARTS) console.log(`${title}\n${formatTable(part(), "  ")}\n`);
