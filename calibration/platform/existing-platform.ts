import path from "node:path";
import { resolveSettings } from "../../src/config/resolve.ts";
import { SETTINGS } from "../../src/config/table.ts";
import { Kernel } from "../../src/kernel/kernel.ts";
import { RouteLayer } from "../../src/models/route.ts";
import { loadPlatform, platformFile } from "../../src/platform/load.ts";
import type { Platform } from "../../src/platform/platform.ts";
import { messageModelFor } from "../../src/runtime/simulator/choose-transport.ts";
import { InputError, type Notify } from "../../src/support/errors.ts";
import { readBytes } from "../../src/support/read-text.ts";
import type { Segment } from "../measurement.ts";
import { factorSettings, type Route } from "./factors.ts";
import { PlatformText } from "./platform-text.ts";

export interface ExistingPlatform {
  /** An XML file, or the name of a ready platform. */
  readonly file: string;
  /** The names of the two hosts that were measured. */
  readonly between: readonly [string, string];
}

const MOST_BYTES = 256e6;

/** The platform's file, with the factors that give `segments` between its two hosts, as it must be saved at `output`. */
export async function calibratedPlatform(
  existing: ExistingPlatform,
  segments: readonly Segment[],
  output: string,
  notify: Notify,
): Promise<Buffer> {
  const file = platformFile(existing.file);
  if (path.resolve(output) === path.resolve(existing.file) && file !== existing.file) {
    throw new InputError(`the ready platform ${existing.file} cannot be changed`, { fix: "Add -o FILE for a copy." });
  }
  const platform = await loadPlatform(file, notify);
  const text = new PlatformText(readBytes(file, { what: "platform", maxBytes: MOST_BYTES }), file);
  const factors = factorSettings(segments, measuredRoute(platform, existing, notify));
  for (const name of ["network/latency-factor", "network/bandwidth-factor"] as const) {
    const [written] = SETTINGS[name].aliases;
    text.setProp([written, name], factors[written as keyof typeof factors]);
  }
  const home = path.resolve(path.dirname(file));
  if (home !== path.resolve(path.dirname(output)) && text.namesOtherFiles) {
    for (const folder of [".", ...text.propValues("path")]) text.addConfig("path", path.resolve(home, folder));
    notify(`${output} is in another folder, so it gets a path setting that finds the files beside ${file}`);
  }
  return text.bytes();
}

function measuredRoute(platform: Platform, { file, between }: ExistingPlatform, notify: Notify): Route {
  const settings = resolveSettings(platform.settings, () => {});
  const model = settings["network/model"];
  if (model === "LogGOPS") {
    throw new InputError("the LogGOPS model has no factors to calibrate", { file, fix: "Remove its network/model." });
  }
  const layer = new RouteLayer(platform, messageModelFor(settings, model), new Kernel(0, 2));
  const [a, b] = between.map((name) => hostNamed(platform, name));
  const [there, back] = [{ ...layer.lay(a, b) }, layer.lay(b, a)];
  // A ping-pong's time is the mean of the two directions, which may differ.
  const latency = (there.latency + back.latency) / 2;
  const rate = 2 / (1 / there.bound + 1 / back.bound);
  const route = `the route between ${between.join(" and ")}`;
  if (!(latency > 0 && rate > 0 && Number.isFinite(rate))) {
    const cause = `${route} has no ${latency > 0 ? "bandwidth" : "latency"} for a factor to scale`;
    throw new InputError(cause, { file, fix: "Give one of its links a latency and a bandwidth above zero." });
  }
  if (there.changing.length + back.changing.length > 0)
    notify(`${route} changes over time: it is calibrated as it is at the start`);
  const overheads = [settings["smpi/os"], settings["smpi/or"]];
  return { latency, rate, overheads, detachedBelow: settings["smpi/send-is-detached-thresh"] };
}

function hostNamed(platform: Platform, name: string): number {
  const host = platform.findHost(name);
  if (host !== undefined) return host;
  const nearest = platform.nearestHostName(name);
  const fix = nearest ? `Did you mean "${nearest}"?` : `smpi platform ${platform.name} describes its hosts.`;
  throw new InputError(`--between: there is no host "${name}"`, { file: platform.name, fix });
}
