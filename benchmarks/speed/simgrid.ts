// Whole-process wall time beside SimGrid, at its fastest settings, on the same work. usage: npm run bench [PATTERN...]
import { existsSync } from "node:fs";
import path from "node:path";
import { formatCount } from "../../src/support/format.ts";
import { packageFile } from "../../src/support/package-files.ts";
import { fastest, measure, UNTIMED } from "../measure.ts";
import { commandLine, folder, simulateTraffic, type Traffic, WORKLOADS } from "./traffic.ts";

const SIMGRID_FASTEST = ["smpi/privatization:no", "contexts/stack-size:128", "contexts/guard-size:0"];
/** A speed-up counts only if the predictions agree this well. */
const TOLERANCE = 0.01;
const RUNS = 2;

/** Under npm, the first smpirun on the path may be ours; SimGrid's lies beside its smpicc. */
const simGridFolder: string | undefined = (process.env.PATH ?? "")
  .split(path.delimiter)
  .find((candidate) => existsSync(path.join(candidate, "smpicc")));

function compare(traffic: Traffic, smpirun: string): number {
  const settings = [...UNTIMED, ...SIMGRID_FASTEST.map((setting) => `--cfg=${setting}`), "--log=root.thres:critical"];
  const theirs = fastest(RUNS, () => measure(smpirun, [...settings, ...commandLine(traffic, "./traffic")], folder));
  const ours = fastest(RUNS, () => simulateTraffic(traffic));
  const gap = Math.abs(Number(ours.output) / Number(theirs.output) - 1);
  const speedUp = gap <= TOLERANCE ? theirs.wallSeconds / ours.wallSeconds : Number.NaN;
  const times = [theirs, ours].map(({ wallSeconds }) => `${wallSeconds.toFixed(2)} s`);
  const cells = [traffic.pattern, traffic.network, formatCount(traffic.ranks), ...times, speedUp.toFixed(1)];
  console.log(`| ${cells.join(" | ")} | ${(100 * gap).toFixed(3)}% |`);
  return speedUp;
}

if (simGridFolder === undefined) {
  console.log("Skipped: SimGrid is not installed. On Debian: apt-get install libsimgrid-dev");
} else {
  const source = packageFile("benchmarks", "speed", "programs", "traffic.c");
  measure(path.join(simGridFolder, "smpicc"), ["-O2", source, "-o", "traffic", "-lm"], folder);
  const patterns = process.argv.slice(2);
  console.log("| pattern | network | ranks | SimGrid | smpi | speed-up | predictions differ by |");
  console.log("| --- | --- | --: | --: | --: | --: | --: |");
  const chosen = WORKLOADS.filter(({ pattern }) => patterns.length === 0 || patterns.includes(pattern));
  const speedUps = chosen.map((traffic) => compare(traffic, path.join(simGridFolder, "smpirun")));
  const mean = Math.exp(speedUps.reduce((sum, speedUp) => sum + Math.log(speedUp), 0) / speedUps.length);
  console.log(`\nGeometric mean ${mean.toFixed(1)}, lowest ${Math.min(...speedUps).toFixed(1)}.`);
  if (Number.isNaN(mean)) process.exitCode = 1;
}
