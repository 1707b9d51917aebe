// Holds traces to SimGrid's, in both directions, and replays to the runs that they were recorded from.
//   npx tsx scripts/check-replay.ts [FOLDER]
// FOLDER has patterns.c, patterns.ts and platforms/. Without it, or without SimGrid, only the round trips are checked.
import { execFile } from "node:child_process";
import { existsSync, mkdtempSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import os from "node:os";
import path from "node:path";
import { promisify } from "node:util";
import { scratchFolder, UNTIMED } from "../benchmarks/measure.ts";
import { InputError } from "../src/support/errors.ts";
import { packageFile } from "../src/support/package-files.ts";
import { exitCodeOf, print } from "../src/support/terminal.ts";

const TOLERANCE = 1e-3;
const [SMPICC, SIMGRID]: string[] = ["/usr/bin/smpicc", "/usr/bin/smpirun"];
const LIST = "smpi_simgrid.txt";
const SIMGRID_COLLECTIVES = "--cfg=smpi/coll-selector:simgrid";
const PATTERN_RANKS = "6";
const PLATFORMS: readonly string[] = ["backbone.xml", "half-duplex.xml", "crossbar.xml"];
/** SimGrid cannot replay the MPI_Ssend and MPI_ANY_SOURCE that it records for these. */
const BEYOND_SIMGRID: readonly string[] = ["incast", "workers"];
const PATTERNS: readonly string[] = [
  ...["pingpong", "ring", "halo", "shuffle", "barrier", "bcast", "scatter", "gather", "allgather", "alltoall"],
  ...["reduce", "allreduce", ...BEYOND_SIMGRID],
];

/** Runs in an empty folder. Gives times that must be those of their references. */
type Check = (folder: string) => Promise<Record<string, [time: number, reference: number]>>;

const run: typeof execFile.__promisify__ = promisify(execFile);

async function ours(cwd: string, words: readonly string[]): Promise<number> {
  await run(process.execPath, [packageFile("bin", "smpirun.js"), "-json", "result.json", ...words], { cwd });
  return JSON.parse(readFileSync(path.join(cwd, "result.json"), "utf8")).simulatedTime;
}

/** The latest of the times that `pattern` finds in what SimGrid prints. */
async function theirs(cwd: string, words: readonly string[], pattern: RegExp): Promise<number> {
  const { stdout, stderr } = await run(SIMGRID, words, { cwd });
  return Math.max(...[...(stdout + stderr).matchAll(pattern)].map(([, time]) => Number(time)));
}

function againstSimGrid(source: string, binary: string, pattern: string, index: number): Check {
  const platform = path.join(source, "platforms", PLATFORMS[index % PLATFORMS.length]);
  const place = ["-np", PATTERN_RANKS, "-platform", platform, "-hostfile", "hosts"];
  // Eager and rendezvous sizes in turn. SimGrid prints microseconds, so a run must last well over a millisecond.
  const args = [pattern, index % 2 === 0 ? "200000" : "24000", "12", "2e5", "3"];
  return async (folder) => {
    const prefix = /prefix="([^"]*)"/.exec(readFileSync(platform, "utf8"))?.[1];
    writeFileSync(path.join(folder, "hosts"), Array.from({ length: 6 }, (_, host) => `${prefix}${host}\n`).join(""));
    const replayThere = (): Promise<number> => theirs(folder, [...place, "-replay", LIST], /Simulation time (\S+)/g);
    const online = await theirs(folder, [...place, "-trace-ti", ...UNTIMED, binary, ...args], /finish \d+ (\S+)/g);
    const here = await ours(folder, [...place, SIMGRID_COLLECTIVES, "-replay", LIST]);
    const reference = BEYOND_SIMGRID.includes(pattern) ? online : await replayThere();
    const program = path.join(source, "patterns.ts");
    const recorded = await ours(folder, [...place, ...UNTIMED, SIMGRID_COLLECTIVES, "-trace-ti", program, ...args]);
    return { "SimGrid's trace here": [here, reference], "our trace in SimGrid": [await replayThere(), recorded] };
  };
}

/** Computation is timed, so the replay has only the recorded flops to go by. */
function roundTrip(ranks: number, ...program: string[]): Check {
  return async (folder) => {
    const words = ["-np", String(ranks), "-trace-ti", ...program];
    // An example of a race fails when the timing happens to expose it.
    const online = await ours(folder, words).catch(() => ours(folder, [...UNTIMED, ...words]));
    return { replay: [await ours(folder, ["-replay", LIST]), online] };
  };
}

function* roundTrips(): Generator<[string, Check]> {
  for (const name of readdirSync(packageFile("examples"))) {
    const file = packageFile("examples", name);
    // Some are a collective algorithm or a configuration, which is exported.
    const isProgram = name.endsWith(".ts") && !/^export /m.test(readFileSync(file, "utf8"));
    if (isProgram) yield [`example ${name}`, roundTrip(4, file)];
  }
  const nas = (kernel: string): string => packageFile("benchmarks", "nas", `${kernel}.ts`);
  for (const kernel of ["ep", "is", "cg", "mg", "ft"]) yield [`NAS ${kernel} S`, roundTrip(4, nas(kernel), "S")];
  yield ["NAS dt S", roundTrip(12, nas("dt"), "S", "SH")];
}

async function patternChecks(source: string | undefined, scratch: string): Promise<[string, Check][]> {
  if (source === undefined || !existsSync(SMPICC)) {
    print("skipped: the comparisons with SimGrid, which need it and the folder of patterns.c");
    return [];
  }
  const [code, binary] = [path.resolve(source, "patterns.c"), path.join(scratch, "patterns")];
  if (!existsSync(code)) throw new InputError("no such file", { file: code, fix: "Usage: check-replay.ts [FOLDER]" });
  await run(SMPICC, ["-O2", code, "-o", binary]);
  return PATTERNS.map((name, index) => [name, againstSimGrid(path.resolve(source), binary, name, index)]);
}

async function passes(name: string, check: Check, folder: string): Promise<boolean> {
  try {
    const errors = Object.entries(await check(folder)).map(([what, [time, reference]]) => {
      return { what, error: Math.abs(time / reference - 1) };
    });
    const passed = errors.every(({ error }) => error <= TOLERANCE);
    const details = errors.map(({ what, error }) => `${what} is off by ${(100 * error).toFixed(4)}%`);
    print(`${passed ? "ok  " : "FAIL"}  ${name}: ${details.join(", ")}`);
    return passed;
  } catch (error) {
    print(`FAIL  ${name}: ${(error as Error).message}`);
    return false;
  }
}

async function main(): Promise<number> {
  const scratch = scratchFolder();
  const checks = [...(await patternChecks(process.argv[2], scratch)), ...roundTrips()];
  const queue = checks.values();
  let passed = 0;
  const work = async (): Promise<void> => {
    for (const [name, check] of queue) if (await passes(name, check, mkdtempSync(path.join(scratch, "run-")))) passed++;
  };
  await Promise.all(Array.from({ length: os.availableParallelism() }, work));
  print(`${passed} of ${checks.length} agree within ${100 * TOLERANCE}%`);
  return passed === checks.length ? 0 : 1;
}

process.exitCode = await exitCodeOf("check-replay", main);
