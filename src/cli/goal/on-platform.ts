import { resolveSettings, type WrittenSetting } from "../../config/resolve.ts";
import { trafficOf } from "../../goal/result.ts";
import type { Schedule } from "../../goal/schedule.ts";
import { ScheduleWorkload } from "../../goal/workload.ts";
import { loadPlatform } from "../../platform/load.ts";
import { placeRanks } from "../../platform/placement.ts";
import { describeFailure } from "../../runtime/diagnosis/outcome.ts";
import type { RunOutline } from "../../runtime/listener.ts";
import { exitCodeOfOutcome, simulatedTimeOf, writeResult } from "../../runtime/result.ts";
import { simulate } from "../../runtime/simulate.ts";
import { InputError, type Notify } from "../../support/errors.ts";
import { plural } from "../../support/format.ts";
import { print } from "../../support/terminal.ts";
import { checkRankCount } from "../smpirun/memory.ts";
import type { GoalRequest } from "./flags.ts";
import { summarize } from "./summary.ts";

/** Of the LogGOPS parameters, only S has a counterpart in the fluid model. */
function fluidSettings(written: readonly WrittenSetting[], notify: Notify): WrittenSetting[] {
  return written.flatMap((setting) => {
    if (!setting.name.startsWith("loggops/")) return [setting];
    const largestEager = resolveSettings([setting], notify)["loggops/S"];
    if (setting.name === "loggops/S") return [{ name: "smpi/send-is-detached-thresh", value: `${largestEager + 1}` }];
    notify("-L, -o, -g, -G and -O are ignored with a --platform, whose links time the messages");
    return [];
  });
}

async function outline(schedule: Schedule, name: string, request: GoalRequest, notify: Notify): Promise<RunOutline> {
  const platform = await loadPlatform(name, notify);
  const settings = resolveSettings([...platform.settings, ...fluidSettings(request.settings, notify)], notify);
  if (settings["network/model"] === "LogGOPS") {
    const fix = "Leave out --platform for LogGOPS, or add --cfg=network/model:SMPI.";
    throw new InputError("--platform runs the fluid model, but network/model is LogGOPS", { fix });
  }
  checkRankCount(schedule.ranks);
  if (request.hostfile === undefined && schedule.ranks > platform.hostCount) {
    notify(`${plural(schedule.ranks, "rank")} share the ${plural(platform.hostCount, "host")} of ${platform.name}`);
  }
  const placement = placeRanks(platform, { ranks: schedule.ranks, hostfile: request.hostfile });
  const describeSite = (site: number): string => schedule.describeLine(site);
  return { title: schedule.source.name, platform, placement, settings, notify, describeSite };
}

/** Gives the exit code. */
export async function runOnPlatform(
  schedule: Schedule,
  platformName: string,
  request: GoalRequest,
  notify: Notify,
): Promise<number> {
  const { json, report } = request;
  const scenario = await outline(schedule, platformName, request, notify);
  const listeners = report === undefined ? [] : [(await import("../../report/report.ts")).htmlReport(report, scenario)];
  const workload = new ScheduleWorkload(schedule);
  const start = performance.now();
  const run = await simulate({ ...scenario, listeners }, workload);
  const wallSeconds = (performance.now() - start) / 1000;
  const { simulation, outcome, settings } = run;
  if (outcome.kind === "finished" || outcome.kind === "deadlock") workload.check();
  if (json !== undefined) writeResult(json, run);
  if (outcome.kind !== "finished") {
    notify(describeFailure(simulation, outcome, settings));
    return exitCodeOfOutcome(outcome);
  }
  const [seconds, traffic] = [simulatedTimeOf(simulation), trafficOf(schedule)];
  const summary = {
    nanoseconds: Math.round(seconds * 1e9),
    latestRank: simulation.ledger.finishTime.indexOf(seconds),
    ranks: schedule.ranks,
    model: `${settings["network/model"]}, on ${scenario.platform.name}`,
    events: schedule.ops + traffic.messages,
  };
  print(summarize({ ...summary, traffic, wallSeconds }));
  return 0;
}
