import { COLLECTIVE_NAMES } from "../../collectives/names.ts";
import { type AlgorithmSelection, selectAlgorithms } from "../../collectives/selection.ts";
import type { Settings } from "../config/table.ts";
import { Job } from "../mpi/job.ts";
import type { Platform } from "../platform/platform.ts";
import type { Notify } from "../support/errors.ts";
import { withPrefix } from "../support/format.ts";
import { measuredHostSpeed } from "./host-speed.ts";
import { combineListeners, type Listener } from "./listener.ts";
import type { Launcher } from "./rank-control.ts";
import { chooseTransport } from "./simulator/choose-transport.ts";
import type { BurstCharging } from "./simulator/scheduler.ts";
import { type Monitor, type Outcome, Simulation } from "./simulator/simulation.ts";

/** What the ranks do: a program, a trace or a schedule. */
export interface Workload {
  /** Whether the ranks run a user's code, whose time is worth measuring. */
  readonly timeable: boolean;
  describeSite(site: number): string;
  createLauncher(simulation: Simulation): Promise<Launcher>;
  /** Lines for the summary, once the run is over. */
  remarks?(): string[];
  /** Further members of the JSON result. */
  results?(): Record<string, unknown>;
}

/** Where and how they do it. */
export interface Scenario {
  readonly platform: Platform;
  /** Each rank's host. */
  readonly placement: Int32Array;
  readonly settings: Settings;
  readonly notify: Notify;
  /** Turns on the costly checks of the MPI layer. */
  readonly analyze?: boolean;
  readonly listeners?: readonly Listener[];
  readonly monitor?: Monitor;
}

/** A simulation that is over. */
export interface Run {
  readonly workload: Workload;
  readonly settings: Settings;
  readonly simulation: Simulation;
  readonly outcome: Outcome;
  readonly algorithms: Record<string, string[]>;
  /** This machine's speed, if bursts were timed. */
  readonly hostSpeed: number | undefined;
}

const SUSPICIOUS_SPEED_RATIO = 100;

export function selectionFor(settings: Settings, notify: Notify): Promise<AlgorithmSelection> {
  const choices = Object.fromEntries(COLLECTIVE_NAMES.map((name) => [name, settings[`smpi/${name}`]]));
  return selectAlgorithms({ selector: settings["smpi/coll-selector"], choices, notify });
}

export function hostSpeedFor(settings: Settings): number {
  const speed = settings["smpi/host-speed"];
  return speed === "auto" ? measuredHostSpeed() : speed;
}

function warnOfOddSpeeds({ platform, placement, notify }: Scenario, hostSpeed: number): void {
  const ratioOf = (host: number): number => platform.host(host).speed / hostSpeed;
  const host = placement.find((candidate) => Math.abs(Math.log(ratioOf(candidate))) > Math.log(SUSPICIOUS_SPEED_RATIO));
  if (host === undefined) return;
  const ratio = ratioOf(host);
  const gap = `${Math.round(Math.max(ratio, 1 / ratio))} times ${ratio > 1 ? "faster" : "slower"}`;
  notify(
    `warning: host ${platform.hostName(host)} (${withPrefix(platform.host(host).speed, "f")}) is ${gap} than this ` +
      `machine (${withPrefix(hostSpeed, "f")}), and computation is scaled by that. Check its speed, or set smpi/host-speed`,
  );
}

function chargingFor(scenario: Scenario, workload: Workload): BurstCharging | undefined {
  const { settings } = scenario;
  if (!workload.timeable || !settings["smpi/simulate-computation"]) return undefined;
  const hostSpeed = hostSpeedFor(settings);
  warnOfOddSpeeds(scenario, hostSpeed);
  return { hostSpeed, threshold: settings["smpi/cpu-threshold"] };
}

export async function simulate(scenario: Scenario, workload: Workload): Promise<Run> {
  const { platform, placement, settings, notify, monitor, analyze = false, listeners = [] } = scenario;
  const selection = await selectionFor(settings, notify);
  const describeSite = (site: number): string => workload.describeSite(site);
  const charging = chargingFor(scenario, workload);
  const simulation = new Simulation({
    platform,
    placement,
    job: new Job({ selection, describeSite, notify, folded: true, analyze }),
    precision: settings["precision/timing"],
    clockCost: settings["smpi/wtime"],
    startCost: settings["smpi/init"],
    finalBarrier: settings["smpi/barrier-finalization"],
    pollCosts: {
      test: settings["smpi/test"],
      iprobe: settings["smpi/iprobe"],
      grow: settings["smpi/grow-injected-times"],
    },
    charging,
    listener: combineListeners(listeners),
    monitor,
    createTransport: await chooseTransport(settings),
  });
  const outcome = await simulation.run(await workload.createLauncher(simulation));
  return { workload, settings, simulation, outcome, algorithms: selection.used(), hostSpeed: charging?.hostSpeed };
}
