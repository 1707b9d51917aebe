import { spawnSync } from "node:child_process";
import { pathToFileURL } from "node:url";
import { packageFile } from "../../src/support/package-files.ts";

const PEAK_MEMORY_DESCRIPTOR = 3;
/** The speed of the platforms' nodes: they are as fast as this machine, and no measurement of it adds noise. */
const HOST_SPEED = "smpi/host-speed:10Gf";

export interface Job {
  /** From the folder benchmarks/. */
  readonly program: string;
  readonly args?: readonly (string | number)[];
  readonly ranks: number;
  /** One of platforms/; Ethernet by default. */
  readonly platform?: string;
  /** Each as "key:value". */
  readonly settings?: readonly string[];
}

export interface Measurement {
  readonly output: string;
  readonly wallSeconds: number;
  readonly peakBytes: number;
}

function experimentFile(...parts: string[]): string {
  return packageFile("benchmarks", "experiments", ...parts);
}

/** Runs smpirun in a process of its own, as a user would. */
export function simulate({ program, args = [], ranks, platform = "ethernet", settings = [] }: Job): Measurement {
  const words = [
    ...["--import", pathToFileURL(experimentFile("peak-memory.js")), packageFile("bin", "smpirun.js")],
    ...["-np", ranks, "-platform", experimentFile("platforms", `${platform}.xml`)],
    ...[HOST_SPEED, ...settings].map((setting) => `--cfg=${setting}`),
    ...[packageFile("benchmarks", program), ...args],
  ].map(String);
  const start = performance.now();
  const run = spawnSync(process.execPath, words, { encoding: "utf8", stdio: ["ignore", "pipe", "pipe", "pipe"] });
  const wallSeconds = (performance.now() - start) / 1000;
  if (run.status !== 0) throw new Error(`node ${words.join(" ")} failed:\n${run.stdout}${run.stderr}`);
  return { output: run.stdout, wallSeconds, peakBytes: Number(run.output[PEAK_MEMORY_DESCRIPTOR]) };
}

/** The predicted time in a NAS benchmark's report. */
export function reportedSeconds({ output }: Measurement): number {
  return Number(/Time in seconds = (\S+)/.exec(output)?.[1]);
}
