import { InputError } from "../../support/errors.ts";
import type { CableSpec } from "../links.ts";
import { NameSeries } from "../name-series.ts";
import type { CabinetOptions, LinkOptions, ProcessorOptions, Sharing, WireOptions } from "../options.ts";
import type { HostSpec } from "../platform.ts";
import type { Coordinates } from "../points.ts";
import { checkedProfile } from "../profile.ts";
import { checkNames, readBandwidth, readChoice, readLatency, readName, readSpeed, readWhole } from "../values.ts";

export const SHARINGS: readonly Sharing[] = ["SHARED", "SPLITDUPLEX", "FATPIPE"];

export const PROCESSOR_OPTIONS: readonly string[] = ["speed", "pstate", "cores", "speedProfile", "stateProfile"];
export const WIRE_OPTIONS: readonly string[] = ["bandwidth", "latency"];
export const CABINET_OPTIONS: readonly string[] = [
  "id",
  "hosts",
  "prefix",
  "suffix",
  ...PROCESSOR_OPTIONS,
  ...WIRE_OPTIONS,
];

/** Modules are run without a type check, so their options are checked here. */
export function checkOptions(options: unknown, known: readonly string[]): void {
  if (typeof options !== "object" || options === null) {
    throw new InputError("an object of options is needed", { fix: `It takes ${known.join(", ")}.` });
  }
  checkNames(Object.keys(options), known, "option");
}

export function hostSpec({ speed, pstate = 0, cores = 1, speedProfile, stateProfile }: ProcessorOptions): HostSpec {
  const speeds = [speed].flat();
  if (readWhole(pstate, "pstate", 0) >= speeds.length) {
    throw new InputError(`pstate ${pstate} is not in the list of speeds`, {
      fix: `Pstates count from 0: use at most ${speeds.length - 1}.`,
    });
  }
  return {
    speed: readSpeed(speeds[pstate], "speed"),
    cores: readWhole(cores, "cores"),
    speedProfile: speedProfile && checkedProfile(speedProfile, "speed"),
    stateProfile: stateProfile && checkedProfile(stateProfile, "host-state"),
  };
}

export function wireSpec({ bandwidth, latency = 0 }: WireOptions, sharing: Sharing): CableSpec {
  return {
    bandwidth: readBandwidth(bandwidth, "bandwidth"),
    latency: readLatency(latency, "latency"),
    sharing: readChoice(sharing, SHARINGS, "sharing"),
  };
}

export function linkSpec(options: LinkOptions): CableSpec {
  checkOptions(options, ["id", ...WIRE_OPTIONS, "sharing", "bandwidthProfile", "latencyProfile", "stateProfile"]);
  const { sharing = "SHARED", bandwidthProfile, latencyProfile, stateProfile } = options;
  return {
    ...wireSpec(options, sharing),
    bandwidthProfile: bandwidthProfile && checkedProfile(bandwidthProfile, "bandwidth"),
    latencyProfile: latencyProfile && checkedProfile(latencyProfile, "latency"),
    stateProfile: stateProfile && checkedProfile(stateProfile, "link-state"),
  };
}

export function hostNames({ id, hosts, prefix = `${id}-`, suffix = "" }: CabinetOptions): NameSeries {
  const radical = typeof hosts === "number" ? `0-${readWhole(hosts, "hosts") - 1}` : readName(hosts, "hosts");
  return new NameSeries(prefix, radical, suffix);
}

export function checkedCoordinates(coordinates: readonly number[]): Coordinates {
  if (Array.isArray(coordinates) && coordinates.length === 3 && coordinates.every(Number.isFinite)) {
    return [coordinates[0], coordinates[1], coordinates[2]];
  }
  throw new InputError("coordinates must be three numbers", { fix: "Give x, y and a height, in milliseconds." });
}
