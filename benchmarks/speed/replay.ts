// The memory and time of recording and replaying, as a trace grows tenfold. Memory should stay as it is.
//   npx tsx benchmarks/speed/replay.ts [ROUNDS]
import { appendFileSync, readFileSync } from "node:fs";
import path from "node:path";
import { formatBytes, formatCount, formatSeconds, formatTable } from "../../src/support/format.ts";
import { print } from "../../src/support/terminal.ts";
import { type Measurement, measureOurs, scratchFolder, UNTIMED } from "../measure.ts";

const RANKS = 16;
const PROGRAM = `import { compute, phantom, world } from "smpi";
const [{ rank, size }, data] = [world, phantom(1000)];
for (let round = 0; round < Number(process.argv[2]); round++) {
  await compute(1000);
  await world.sendrecv(data, (rank + 1) % size, 0, data, (rank + size - 1) % size, 0);
}`;

function measureAll(rounds: number): Record<string, Measurement> {
  const folder = scratchFolder({ "ring.ts": PROGRAM });
  const smpirun = (...words: (string | number)[]): Measurement => measureOurs("smpirun", words, folder);
  const online = (...flags: string[]): Measurement => smpirun("-np", RANKS, ...UNTIMED, ...flags, "ring.ts", rounds);
  // The first run transforms the program.
  smpirun("-np", 1, "ring.ts", 0);
  const recording = { "no trace": online(), "-trace": online("-trace"), "-trace-ti": online("-trace-ti") };
  // One rank after another is the worst order for a merged file.
  for (const file of readFileSync(path.join(folder, "smpi_simgrid.txt"), "utf8").trimEnd().split("\n"))
    appendFileSync(path.join(folder, "merged.txt"), readFileSync(path.join(folder, file)));
  return {
    ...recording,
    "-replay, a list": smpirun("-replay", "smpi_simgrid.txt"),
    "-replay, merged": smpirun("-replay", "merged.txt"),
  };
}

const rounds: number = Number(process.argv[2] ?? 10_000);
const [short, long]: Record<string, Measurement>[] = [measureAll(rounds), measureAll(10 * rounds)];
const describe = ({ peakBytes, wallSeconds }: Measurement): string =>
  `${formatBytes(peakBytes)}, ${formatSeconds(wallSeconds)}`;
const rows: string[][] = Object.keys(short).map((name) => [
  name,
  describe(short[name]),
  describe(long[name]),
  (long[name].peakBytes / short[name].peakBytes).toFixed(2),
]);
const lengths: string[] = [rounds, 10 * rounds].map((count) => `${formatCount(count * RANKS)} messages`);
print(formatTable([["", ...lengths, "memory ratio"], ...rows]));
