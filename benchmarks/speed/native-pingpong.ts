// A ping-pong under `smpi native` against the same in C, over shared memory, on each MPI that is installed.
//   npx tsx benchmarks/speed/native-pingpong.ts      Exits with 1 if a target is missed.
import path from "node:path";
import { formatSeconds, formatTable } from "../../src/support/format.ts";
import { packageFile } from "../../src/support/package-files.ts";
import { LOCAL_MPIS, type LocalMpi, nativeCommand, outputOf, runPair } from "../local-mpi.ts";
import { median, scratchFolder } from "../measure.ts";

/** The two languages take turns, so that both meet the same moods of the machine. */
const TURNS = 9;
const BATCHES = 70;
/** The first batches wait for the JIT, which takes some 5,000 round trips of any size. */
const COLD_BATCHES = 60;

interface Case {
  readonly name: string;
  readonly bytes: number;
  readonly trips: number;
  readonly target: string;
  meets(c: number, native: number): boolean;
}

const CASES: readonly Case[] = [
  { name: "8 B", bytes: 8, trips: 2000, target: "adds at most 2 µs", meets: (c, native) => native - c <= 2e-6 },
  { name: "1 MiB", bytes: 2 ** 20, trips: 100, target: "at most 1.2 times", meets: (c, native) => native <= 1.2 * c },
];

function measure(mpi: LocalMpi, binary: string, { name, bytes, trips, target, meets }: Case): string[] {
  const args = [BATCHES, bytes, trips];
  const commands = [[binary, ...args], nativeCommand("speed/native-pingpong/pingpong.ts", args)];
  const oneWay = (command: (string | number)[]): number =>
    median(runPair(mpi, command).trim().split("\n").slice(COLD_BATCHES).map(Number));
  const turns = Array.from({ length: TURNS }, () => commands.map(oneWay));
  // A machine's speed can double between turns, so times are compared only within one.
  const [c, native] = turns.sort(([c1, native1], [c2, native2]) => native1 / c1 - native2 / c2)[TURNS >> 1];
  if (!meets(c, native)) process.exitCode = 1;
  const comparison = [`${((native - c) * 1e6).toFixed(2)} µs`, (native / c).toFixed(2)];
  const verdict = `${target}: ${meets(c, native) ? "met" : "MISSED"}`;
  return [mpi.name, name, formatSeconds(c), formatSeconds(native), ...comparison, verdict];
}

const folder: string = scratchFolder();
const rows: string[][] = [];
for (const mpi of LOCAL_MPIS) {
  if (!mpi.mpirun || !mpi.mpicc) {
    console.error(`${mpi.name} is skipped: it needs its mpirun and its mpicc`);
    continue;
  }
  const binary = path.join(folder, "pingpong");
  outputOf(mpi.mpicc, ["-O2", "-o", binary, packageFile("benchmarks", "speed", "native-pingpong", "pingpong.c")]);
  rows.push(...CASES.map((size) => measure(mpi, binary, size)));
}
if (rows.length === 0) process.exitCode = 2;
else console.log(formatTable([["library", "size", "C, one way", "smpi native", "added", "ratio", "target"], ...rows]));
