// Holds predictions against reality on this machine: measures a ping-pong on real MPI, calibrates a platform from it,
// then simulates some programs on that platform and runs them for real, on 2 ranks.
//   npx tsx benchmarks/close-the-loop/run.ts --help
import { mkdirSync } from "node:fs";
import os from "node:os";
import path from "node:path";
import { Command, InvalidArgumentError, Option } from "commander";
import { calibrate } from "../../calibration/calibrate.ts";
import { measuredHostSpeed } from "../../src/runtime/host-speed.ts";
import { plural } from "../../src/support/format.ts";
import { writeOutput } from "../../src/support/output-file.ts";
import { packageFile } from "../../src/support/package-files.ts";
import { say } from "../../src/support/terminal.ts";
import { type LocalMpi, type Medium, MPICH, nativeCommand, OPEN_MPI, runOnOneCore, runPair } from "../local-mpi.ts";
import { scratchFolder } from "../measure.ts";
import { type Comparison, formatComparisons } from "./table.ts";

const MEDIA: readonly Medium[] = ["shared memory", "loopback TCP"];
const LIBRARIES: Record<string, LocalMpi> = { openmpi: OPEN_MPI, mpich: MPICH };

interface Program {
  readonly name: string;
  /** From the folder benchmarks/. */
  readonly file: string;
  readonly args: readonly (string | number)[];
}

function nas(kernel: string, problemClass: string): Program {
  return { name: `${kernel.toUpperCase()} ${problemClass}`, file: `nas/${kernel}.ts`, args: [problemClass] };
}

function stencil(side: number, steps: number): Program {
  return { name: `stencil ${side}² × ${steps}`, file: "close-the-loop/stencil.ts", args: [side, steps] };
}

/** Each takes about a second. DT is left out, as it needs five ranks. */
const PROGRAMS: readonly Program[] = [
  stencil(1024, 200),
  stencil(256, 3000),
  nas("ep", "W"),
  nas("is", "A"),
  nas("cg", "A"),
  nas("mg", "W"),
  nas("ft", "W"),
];

interface Options {
  readonly mpi?: string;
  readonly runs: number;
  readonly seconds: number;
  readonly keep?: string;
}

interface Trial extends Comparison {
  readonly predicted: number[];
  readonly measured: number[];
  simulate(): string;
  runForReal(): string;
}

function positive(text: string): number {
  if (Number(text) > 0) return Number(text);
  throw new InvalidArgumentError("Give a positive number.");
}

/** Gives the platform's file. Its two hosts are as fast as this machine. */
async function calibratePlatform(mpi: LocalMpi, medium: Medium, folder: string, speed: number): Promise<string> {
  const [measurements, output, plot] = ["skampi", "xml", "svg"].map((extension) =>
    path.join(folder, `${medium.toLowerCase().replace(" ", "-")}.${extension}`),
  );
  say(`calibrating ${mpi.name} over ${medium}`);
  writeOutput(measurements, runPair(mpi, nativeCommand("pingpong.ts"), medium));
  await calibrate([measurements], { output, plot, hosts: 2, speed, notify: say });
  return output;
}

async function trialsOver(
  mpi: LocalMpi,
  medium: Medium,
  folder: string,
  programs: readonly Program[],
): Promise<Trial[]> {
  const speed = measuredHostSpeed();
  const platform = await calibratePlatform(mpi, medium, folder, speed);
  const smpirun = [
    packageFile("bin", "smpirun.js"),
    "-np",
    2,
    "-platform",
    platform,
    `--cfg=smpi/host-speed:${speed}f`,
  ];
  return programs.map(({ name, file, args }) => ({
    program: name,
    medium,
    predicted: [],
    measured: [],
    simulate: () => runOnOneCore([...smpirun, packageFile("benchmarks", file), ...args]),
    runForReal: () => runPair(mpi, nativeCommand(file, args), medium),
  }));
}

function reportedTime(output: string): number {
  const seconds = Number(/Time in seconds = (\S+)/.exec(output)?.[1]);
  if (seconds > 0) return seconds;
  throw new Error(`no time in this output:\n${output}`);
}

/** Simulated and real runs take turns, so that both meet the same moods of the machine. Gives the number of rounds. */
function runRounds(trials: readonly Trial[], { runs, seconds }: Options): number {
  for (let round = 1; ; round++) {
    say(`round ${round}`);
    const start = process.uptime();
    for (const trial of trials) {
      trial.predicted.push(reportedTime(trial.simulate()));
      trial.measured.push(reportedTime(trial.runForReal()));
    }
    const nextEnd = 2 * process.uptime() - start;
    if (round >= runs || nextEnd > seconds) return round;
  }
}

const command: Command = new Command("run.ts")
  .argument("[names...]", "only the programs whose names begin so, such as stencil or CG")
  .addOption(new Option("--mpi <library>", "by default the first installed").choices(Object.keys(LIBRARIES)))
  .option("--runs <count>", "the most runs of each program, simulated and real", positive, 9)
  .option("--seconds <limit>", "begin no round that would end later than this", positive, 230)
  .option("--keep <folder>", "leave the measurements, the platforms and the plots of their fits there")
  .parse();
const options: Options = command.opts();
const mpi: LocalMpi | undefined = options.mpi
  ? LIBRARIES[options.mpi]
  : Object.values(LIBRARIES).find(({ mpirun }) => mpirun);
const programs: Program[] = PROGRAMS.filter(
  ({ name }) =>
    command.args.length === 0 || command.args.some((start) => name.toLowerCase().startsWith(start.toLowerCase())),
);
if (!mpi?.mpirun)
  command.error("This needs MPI. On Debian: apt install openmpi-bin, or apt install mpich", { exitCode: 2 });
if (programs.length === 0)
  command.error(`The programs are: ${PROGRAMS.map(({ name }) => name).join(", ")}`, { exitCode: 2 });

const folder: string = options.keep ?? scratchFolder();
mkdirSync(folder, { recursive: true });
const trials: Trial[] = [];
for (const medium of MEDIA) trials.push(...(await trialsOver(mpi, medium, folder, programs)));
const rounds = runRounds(trials, options);
const machine = `${os.cpus()[0]?.model.trim()}, ${plural(os.availableParallelism(), "core")}, Node ${process.versions.node}`;
console.log(`${formatComparisons(trials)}\nMedians of ${plural(rounds, "run")} on 2 ranks of ${mpi.name}; ${machine}.`);
