// How the simulator's cost grows. usage: npx tsx benchmarks/speed/scale.ts [growth] [timing] [ranks [LOG2_RANKS]]
import { formatBytes, formatCount, formatSeconds, formatTable } from "../../src/support/format.ts";
import { packageFile } from "../../src/support/package-files.ts";
import { fastest, type Measurement, measureOurs, UNTIMED } from "../measure.ts";
import { simulateTraffic, type Traffic, WORKLOADS } from "./traffic.ts";

const RUNS = 2;
const MOST_TIMED_RANKS = 256;

/** Each is long enough that start-up does not hide its growth. */
const BASES: readonly Traffic[] = [
  { pattern: "bcast", network: "crossbar", ranks: 2000, bytes: 8, rounds: 150, flops: 0 },
  { pattern: "ring", network: "backbone", ranks: 2000, bytes: 1024, rounds: 100, flops: 1e5 },
  { pattern: "halo", network: "backbone", ranks: 1000, bytes: 2048, rounds: 50, flops: 1e6 },
  { pattern: "incast", network: "backbone", ranks: 2000, bytes: 4096, rounds: 100, flops: 1e6 },
  { pattern: "workers", network: "backbone", ranks: 2000, bytes: 1024, rounds: 75, flops: 1e7 },
];

function ratio(large: Measurement, small: Measurement): string {
  return (large.wallSeconds / small.wallSeconds).toFixed(1);
}

function growth(): string[][] {
  const rows = BASES.map((base) => {
    const variants = [base, { ...base, ranks: 10 * base.ranks }, { ...base, rounds: 10 * base.rounds }];
    const [small, wide, long] = variants.map((traffic) => fastest(RUNS, () => simulateTraffic(traffic)));
    const memory = (long.peakBytes / small.peakBytes).toFixed(2);
    return [base.pattern, formatSeconds(small.wallSeconds), ratio(wide, small), ratio(long, small), memory];
  });
  return [["pattern", "base", "time, ranks × 10", "time, rounds × 10", "memory, rounds × 10"], ...rows];
}

function timing(): string[][] {
  const rows = WORKLOADS.filter(({ ranks }) => ranks <= MOST_TIMED_RANKS).map((traffic) => {
    const [off, on] = [UNTIMED, []].map((settings) => fastest(RUNS, () => simulateTraffic(traffic, settings)));
    const times = [off, on].map(({ wallSeconds }) => formatSeconds(wallSeconds));
    return [traffic.pattern, String(traffic.ranks), ...times, ratio(on, off)];
  });
  return [["pattern", "ranks", "timing off", "timing on", "ratio"], ...rows];
}

function ranks(): string[][] {
  const count = 2 ** Number(process.argv.find((word) => /^\d+$/.test(word)) ?? 20);
  const program = packageFile("benchmarks", "speed", "programs", "broadcast.ts");
  const { wallSeconds, peakBytes } = measureOurs("smpirun", ["-np", count, ...UNTIMED, program]);
  return [
    ["ranks", "wall time", "peak memory", "for each rank"],
    [formatCount(count), formatSeconds(wallSeconds), formatBytes(peakBytes), formatBytes(peakBytes / count)],
  ];
}

const asked: string[] = process.argv.slice(2);
for (const part of [growth, timing, ranks]) {
  if (asked.length === 0 || asked.includes(part.name)) console.log(`${formatTable(part())}\n`);
}
