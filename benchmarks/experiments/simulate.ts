import { packageFile } from "../../src/support/package-files.ts";
import { type Measurement, measureOurs } from "../measure.ts";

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

/** Runs smpirun in a process of its own, as a user would. */
export function simulate({ program, args = [], ranks, platform = "ethernet", settings = [] }: Job): Measurement {
  return measureOurs("smpirun", [
    ...["-np", ranks, "-platform", packageFile("benchmarks", "experiments", "platforms", `${platform}.xml`)],
    ...[HOST_SPEED, ...settings].map((setting) => `--cfg=${setting}`),
    ...[packageFile("benchmarks", program), ...args],
  ]);
}

/** The predicted time in a NAS benchmark's report. */
export function reportedSeconds({ output }: Measurement): number {
  return Number(/Time in seconds = (\S+)/.exec(output)?.[1]);
}
