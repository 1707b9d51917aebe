import { resolveSettings } from "../../config/resolve.ts";
import type { Settings } from "../../config/table.ts";
import { Engine } from "../../goal/engine.ts";
import { latestRank, trafficOf, writeEngineResult } from "../../goal/result.ts";
import type { Schedule } from "../../goal/schedule.ts";
import { Narrator, Timeline } from "../../goal/timeline.ts";
import { logGopsParameters } from "../../models/loggops.ts";
import type { RunOutline } from "../../runtime/listener.ts";
import { InputError, type Notify } from "../../support/errors.ts";
import { formatCount } from "../../support/format.ts";
import { print } from "../../support/terminal.ts";
import type { GoalRequest } from "./flags.ts";
import { summarize } from "./summary.ts";

const MOST_REPORTED: number = 2 ** 23;

function timelineFor(schedule: Schedule): Timeline {
  if (Math.max(schedule.ops, schedule.ranks) <= MOST_REPORTED) return new Timeline(schedule);
  const cause = `--report takes at most ${formatCount(MOST_REPORTED)} operations, and as many ranks`;
  throw new InputError(cause, { file: schedule.source.name, fix: "Use --json for the ranks' times." });
}

/** A listener expects a platform, so each rank gets a host of the default cluster. */
async function outline({ schedule }: Engine, settings: Settings, notify: Notify): Promise<RunOutline> {
  const { defaultPlatform } = await import("../../platform/default.ts");
  return {
    title: schedule.source.name,
    platform: defaultPlatform({ hosts: schedule.ranks }),
    placement: Int32Array.from({ length: schedule.ranks }, (_, rank) => rank),
    settings,
    notify,
    describeSite: (site: number): string => schedule.describeLine(site),
  };
}

export async function runUnderLogGops(schedule: Schedule, request: GoalRequest, notify: Notify): Promise<void> {
  const { json, report } = request;
  const settings = resolveSettings([{ name: "network/model", value: "LogGOPS" }, ...request.settings], notify);
  if (settings["network/model"] !== "LogGOPS") {
    throw new InputError(`network/model:${settings["network/model"]} needs a platform`, { fix: "Add --platform." });
  }
  const parameters = logGopsParameters(settings);
  const timeline = report === undefined ? undefined : timelineFor(schedule);
  const start = performance.now();
  const engine = new Engine(schedule, parameters, timeline);
  engine.run();
  const wallSeconds = (performance.now() - start) / 1000;
  if (json !== undefined) writeEngineResult(json, engine);
  if (timeline && report !== undefined) {
    const [{ htmlReport }, run] = [await import("../../report/report.ts"), await outline(engine, settings, notify)];
    new Narrator(engine, timeline, run, htmlReport(report, run)).tell();
  }
  const { machine, events } = engine;
  const latest = latestRank(engine);
  const values = Object.entries(parameters).map(([letter, value]) => `${letter}=${value}`);
  const summary = {
    nanoseconds: machine.finishOf(latest) / machine.ticksPerNanosecond,
    latestRank: latest,
    ranks: schedule.ranks,
    model: `LogGOPS, ${values.join(" ")}`,
  };
  print(summarize({ ...summary, traffic: trafficOf(schedule), events, wallSeconds }));
}
