import { defaultPlatform } from "../../platform/default.ts";
import { placeRanks } from "../../platform/placement.ts";
import type { Platform } from "../../platform/platform.ts";
import { InputError, type Notify } from "../../support/errors.ts";
import { parseQuantity, type Quantity } from "../../support/units.ts";
import type { CommandLine } from "./flags.ts";
import { checkRankCount } from "./memory.ts";

/** The default cluster's size when only a hostfile says which hosts are used. */
const DEFAULT_HOSTS = 1 << 20;

function linkFigure(line: CommandLine, flag: "bandwidth" | "latency", quantity: Quantity): number | undefined {
  const text = line.get(flag);
  if (text === undefined) return undefined;
  const value = parseQuantity(text, quantity, `-${flag}`);
  if (value > 0 || (value === 0 && flag === "latency")) return value;
  throw new InputError(`-${flag} cannot be "${text}"`, { fix: "Give a positive value." });
}

export async function choosePlatform(line: CommandLine, ranks: number | undefined, notify: Notify): Promise<Platform> {
  const [bandwidth, latency] = [linkFigure(line, "bandwidth", "bandwidth"), linkFigure(line, "latency", "time")];
  const name = line.get("platform");
  if (name !== undefined) {
    if (bandwidth !== undefined || latency !== undefined)
      notify("-bandwidth and -latency are ignored with a -platform");
    return (await import("../../platform/load.ts")).loadPlatform(name, notify);
  }
  const hostfile = line.get("hostfile");
  if (hostfile !== undefined) return defaultPlatform({ hosts: DEFAULT_HOSTS, bandwidth, latency });
  if (ranks !== undefined) return defaultPlatform({ hosts: ranks, bandwidth, latency });
  throw new InputError("how many ranks?", { fix: "Give -np N, as in: smpirun -np 4 app.ts" });
}

export function choosePlacement(line: CommandLine, platform: Platform, ranks: number | undefined): Int32Array {
  const hostfile = line.get("hostfile");
  checkRankCount(ranks ?? (hostfile === undefined ? platform.hostCount : 1));
  return placeRanks(platform, { ranks, hostfile });
}
