import type { CollectiveName } from "../../collectives/algorithm.ts";
import { COLLECTIVE_NAMES } from "../../collectives/names.ts";
import {
  amount,
  BANDWIDTH_FACTORS,
  BYTES,
  FOLDING,
  INTEGER,
  LATENCY_FACTORS,
  LIST,
  OVERHEADS,
  oneOf,
  RATE,
  SECONDS,
  SPEED_OR_AUTO,
  TEXT,
  type ValueKind,
  YES_OR_NO,
} from "./values.ts";

export interface Setting<T> {
  readonly kind: ValueKind<T>;
  /** As the user would write it. Undefined when it follows from another setting, as `help` says. */
  readonly default: string | undefined;
  readonly help: string;
  readonly aliases: readonly string[];
}

function setting<T>(kind: ValueKind<T>, text: string, help: string, ...aliases: string[]): Setting<T> {
  return { kind, default: text, help, aliases };
}

function optional<T>(kind: ValueKind<T>, help: string, ...aliases: string[]): Setting<T | undefined> {
  return { kind, default: undefined, help, aliases };
}

const ALGORITHMS = Object.fromEntries(
  COLLECTIVE_NAMES.map((name) => [
    `smpi/${name}`,
    optional(TEXT, `The ${name} algorithm (see -help-coll) or a file; by default the selector's`),
  ]),
) as Record<`smpi/${CollectiveName}`, Setting<string | undefined>>;

/** Every setting. Its type is left to inference, which gives each resolved value its own. */
export const SETTINGS = {
  "network/model": setting(oneOf("SMPI", "LV08", "CM02", "LogGOPS"), "SMPI", "How messages are timed"),
  "network/latency-factor": optional(LATENCY_FACTORS, "Scales latency; by default the model's", "smpi/lat-factor"),
  "network/bandwidth-factor": optional(BANDWIDTH_FACTORS, "Scales bandwidth; by default the model's", "smpi/bw-factor"),
  "network/weight-S": optional(BYTES, "Makes slow links count as longer when flows share; by default the model's"),
  "network/TCP-gamma": setting(BYTES, "4194304", "The TCP window; 0 for none"),
  "network/crosstraffic": setting(YES_OR_NO, "yes", "Whether a flow also takes 5% of its rate on the route back"),
  "network/contention": setting(YES_OR_NO, "yes", "Whether messages share links; if not, each is as fast as alone"),
  "network/loopback-bw": setting(RATE, "10GBps", "From a host to itself, where the platform has no route for that"),
  "network/loopback-lat": setting(SECONDS, "0", "The latency of that loopback"),
  "precision/timing": setting(SECONDS, "1e-9", "Events closer than this are simultaneous", "surf/precision"),

  "loggops/L": setting(amount("ns"), "2500", "LogGOPS: latency"),
  "loggops/o": setting(amount("ns"), "1500", "LogGOPS: processor overhead of a message"),
  "loggops/g": setting(amount("ns"), "1000", "LogGOPS: gap between messages on a network interface"),
  "loggops/G": setting(amount("ns a byte"), "6", "LogGOPS: gap of each byte"),
  "loggops/O": setting(amount("ns a byte"), "0", "LogGOPS: processor overhead of each byte"),
  "loggops/S": setting(BYTES, "65535", "LogGOPS: the largest eager message"),

  "smpi/send-is-detached-thresh": setting(BYTES, "65536", "A standard send below this completes at once"),
  "smpi/async-small-thresh": setting(BYTES, "0", "A standard send below this leaves before its receive is posted"),
  "smpi/os": setting(OVERHEADS, "", "What a detached or synchronous blocking send costs"),
  "smpi/ois": setting(OVERHEADS, "", "What a non-blocking send costs"),
  "smpi/or": setting(OVERHEADS, "", "What receiving a detached message costs"),
  "smpi/test": setting(SECONDS, "1e-4", "What a test costs"),
  "smpi/iprobe": setting(SECONDS, "1e-4", "What an iprobe costs"),
  "smpi/grow-injected-times": setting(YES_OR_NO, "yes", "Whether each failed poll in a row makes the next cost more"),
  "smpi/wtime": setting(SECONDS, "1e-8", "What reading the clock costs"),
  "smpi/init": setting(SECONDS, "0", "What starting a rank costs"),
  "smpi/barrier-finalization": setting(YES_OR_NO, "no", "Whether ranks end in a barrier", "smpi/finalization-barrier"),

  "smpi/simulate-computation": setting(YES_OR_NO, "yes", "Whether the code between MPI calls is timed and charged"),
  "smpi/cpu-threshold": setting(SECONDS, "1e-6", "Bursts shorter than this cost nothing"),
  "smpi/host-speed": setting(
    SPEED_OR_AUTO,
    "auto",
    "This machine's speed: turns bursts to flops",
    "smpi/running-power",
  ),
  "smpi/sampling": setting(YES_OR_NO, "yes", "Whether sampled blocks may be skipped"),
  "smpi/shared-malloc": setting(FOLDING, "yes", "Whether sharedMalloc gives all ranks the same memory"),
  "smpi/auto-shared-malloc-thresh": setting(BYTES, "0", "Folds the program's typed arrays above this size; 0 for none"),
  "smpi/shared-modules": setting(LIST, "", "Packages to load once for all ranks"),
  "smpi/seed": setting(INTEGER, "0", "Seeds each rank's Math.random"),

  "smpi/coll-selector": setting(TEXT, "default", "Chooses collective algorithms: default, simgrid, mpich or ompi"),
  ...ALGORITHMS,
};

export type SettingName = keyof typeof SETTINGS;

/** Every setting's value, resolved once. */
export type Settings = { readonly [Name in SettingName]: (typeof SETTINGS)[Name] extends Setting<infer T> ? T : never };
