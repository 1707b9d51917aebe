// The schedule engine's events a second and peak memory, and how reading time grows with a file's length.
// The targets: 3 million events a second, 2 GiB for the broadcast, and 12 times as long for 10 times the length.
import { statSync } from "node:fs";
import path from "node:path";
import { readSchedule } from "../../src/goal/parser.ts";
import { formatBytes, formatCount, formatSeconds, formatTable } from "../../src/support/format.ts";
import { fastest, measureOurs, scratchFolder } from "../measure.ts";

const RUNS = 3;
const SHORT_OPS = 200_000;
const OPS_PER_SMALL_BLOCK = 20;

const PATTERNS: readonly (readonly [name: string, power: number])[] = [
  ["binomial-bcast", 23],
  ["dissemination", 18],
  ["pairwise-alltoall", 11],
  ["linear-gather", 20],
];

function millions(count: number): string {
  return `${(count / 1e6).toFixed(1)} M`;
}

function measurePattern(name: string, power: number): string[] {
  const words = ["goal", "--pattern", name, "--ranks", 2 ** power, "--bytes", 1];
  const { output, wallSeconds, peakBytes } = fastest(RUNS, () => measureOurs("smpi", words));
  const [, finish, rate, events] =
    /time (\d+) ns.* (\d+) events a second \((\d+)/s.exec(output.replaceAll(",", "")) ?? [];
  const rates = [millions(Number(rate)), millions(Number(events) / wallSeconds)];
  return [name, `2^${power}`, `${formatCount(Number(finish))} ns`, ...rates, `${(peakBytes / 2 ** 30).toFixed(2)} GiB`];
}

/** Every rank passes messages round a ring, each op after the one before. */
function ring(ranks: number, ops: number): string {
  const lines = [`num_ranks ${ranks}`];
  for (let rank = 0; rank < ranks; rank++) {
    lines.push(`rank ${rank} {`);
    for (let op = 0; op < ops / ranks; op++) {
      const transfer = op % 2 ? `recv 8b from ${(rank + ranks - 1) % ranks}` : `send 8b to ${(rank + 1) % ranks}`;
      lines.push(`l${op}: ${transfer} tag ${op >> 1}`, op > 0 ? `l${op} requires l${op - 1}` : "");
    }
    lines.push("}");
  }
  return lines.join("\n");
}

function readingSeconds(file: string): number {
  const times = Array.from({ length: RUNS }, () => {
    const start = performance.now();
    readSchedule(file, console.error);
    return (performance.now() - start) / 1000;
  });
  return Math.min(...times);
}

function measureReading(shape: string, ranksFor: (ops: number) => number): string[] {
  const ringOf = (ops: number): string => ring(ranksFor(ops), ops);
  const folder = scratchFolder({ short: ringOf(SHORT_OPS), long: ringOf(10 * SHORT_OPS) });
  const files = ["short", "long"].map((name) => path.join(folder, name));
  const sizes = files.map((file) => statSync(file).size);
  const reading = files.map(readingSeconds);
  const whole = files.map((file) => fastest(RUNS, () => measureOurs("smpi", ["goal", file])).wallSeconds);
  const ratios = [sizes, reading, whole].map(([short, long]) => (long / short).toFixed(1));
  return [shape, `${formatBytes(sizes[1])} in ${formatSeconds(reading[1])}`, ...ratios];
}

console.log(
  formatTable([
    ["pattern", "ranks", "finish", "events/s, engine", "events/s, whole command", "peak memory"],
    ...PATTERNS.map(([name, power]) => measurePattern(name, power)),
    [],
    ["file", "the longer is read", "ratio of lengths", "of reading times", "of the whole command"],
    measureReading("2 long blocks", () => 2),
    measureReading("many short blocks", (ops) => ops / OPS_PER_SMALL_BLOCK),
  ]),
);
