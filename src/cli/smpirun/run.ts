import { describeSettings, resolveSettings } from "../../config/resolve.ts";
import { MAX_RANKS } from "../../platform/limits.ts";
import { CallProfile } from "../../runtime/call-profile.ts";
import { describeLeftovers } from "../../runtime/diagnosis/leftovers.ts";
import { describeFailure, describeInterruption } from "../../runtime/diagnosis/outcome.ts";
import { programWorkload } from "../../runtime/program-workload.ts";
import { exitCodeOfOutcome, writeResult } from "../../runtime/result.ts";
import { type Run, simulate, type Workload } from "../../runtime/simulate.ts";
import { InputError, type Notify } from "../../support/errors.ts";
import { packageVersion } from "../../support/package-files.ts";
import { exitCodeOf, notifier, print, say, writeFully } from "../../support/terminal.ts";
import { CommandLine, usage } from "./flags.ts";
import { RunMonitor } from "./monitor.ts";
import { openObservers } from "./observers.ts";
import { choosePlacement, choosePlatform } from "./scenario.ts";
import { INTERRUPT_HOOK, type ThreadData, TICK } from "./signals.ts";
import { summarize, total } from "./summary.ts";

const COMMAND = "smpirun";

async function information(line: CommandLine): Promise<string | undefined> {
  if (line.has("help")) return usage();
  if (line.has("version")) return `smpi ${packageVersion()}`;
  if (line.has("help-cfg")) return describeSettings();
  return line.has("help-coll") ? (await import("../../../collectives/help.ts")).describeCollectives() : undefined;
}

async function openTrace(line: CommandLine, notify: Notify): Promise<(Workload & { ranks: number }) | undefined> {
  const file = line.get("replay");
  if (file === undefined) {
    if (line.has("extrapolate")) throw new InputError("-extrapolate needs a trace", { fix: "Add -replay TRACE." });
    if (line.program.length > 0) return undefined;
    throw new InputError("no program to run", { fix: "Write: smpirun -np 4 app.ts. smpirun -help lists the flags." });
  }
  if (line.program.length > 0) notify(`-replay needs no program; ${line.program[0]} is ignored`);
  const { openReplay } = await import("../../trace/replay.ts");
  const trace = await openReplay(file, { extrapolate: line.count("extrapolate", MAX_RANKS) ?? 1, notify });
  const asked = line.count("np", MAX_RANKS);
  if (asked === undefined || asked === trace.ranks) return trace;
  const fix = "Leave out -np; -extrapolate N grows a trace.";
  throw new InputError(`the replay has ${trace.ranks} ranks, but -np asks for ${asked}`, { file, fix });
}

function conclude(line: CommandLine, run: Run, profile: CallProfile | undefined): number {
  const { simulation, outcome, settings, workload } = run;
  if (outcome.kind === "finished") {
    for (const warning of describeLeftovers(simulation)) say(`${COMMAND}: ${warning}`);
    if (profile) say(profile.describe((site) => workload.describeSite(site), total(simulation.ledger.finishTime)));
    if (!line.has("quiet")) say(`${COMMAND}: ${summarize(run, process.uptime())}`);
  } else {
    say(`${COMMAND}: ${describeFailure(simulation, outcome, settings)}`);
  }
  const json = line.get("json");
  if (json !== undefined) writeResult(json, run);
  return exitCodeOfOutcome(outcome);
}

/** Lets the supervisor get the usual report, and whole traces, from within a rank's endless loop. */
function installInterruptHook(monitor: RunMonitor): void {
  const hook = (): void => {
    const { simulation } = monitor;
    monitor.makeWay();
    say(`${COMMAND}: ${simulation ? describeInterruption(simulation) : "interrupted"}`);
    if (!simulation) return;
    const { scheduler, listener, clock } = simulation;
    // The hook runs on top of the interrupted code, so this error's stack is the rank's.
    const here = Object.assign(new Error("it was here"), { name: `rank ${scheduler.current?.rank}` });
    if (scheduler.current) say(scheduler.describeError(here));
    listener?.close(clock.now);
  };
  Object.defineProperty(globalThis, Symbol.for(INTERRUPT_HOOK), { value: hook, configurable: true });
}

async function runJob(line: CommandLine, monitor: RunMonitor, notify: Notify): Promise<number> {
  const trace = await openTrace(line, notify);
  const ranks = trace?.ranks ?? line.count("np", MAX_RANKS);
  const platform = await choosePlatform(line, ranks, notify);
  const settings = resolveSettings([...platform.settings, ...line.settings], notify);
  const placement = choosePlacement(line, platform, ranks);
  const [file, ...args] = line.program;
  const write = (stream: "stdout" | "stderr", content: string | Uint8Array): void => {
    monitor.makeWay(content);
    writeFully(stream === "stdout" ? 1 : 2, content);
  };
  const options = { args, settings, samples: line.all("sample"), tagOutput: line.has("tag-output"), notify, write };
  const workload = trace ?? (await programWorkload(file, options));
  if (line.has("map"))
    for (const [rank, host] of placement.entries()) say(`[rank ${rank}] -> ${platform.hostName(host)}`);

  const title = line.get("replay") ?? line.program.join(" ");
  const describeSite = (site: number): string => workload.describeSite(site);
  const listeners = await openObservers(line, { title, platform, placement, settings, describeSite, notify });
  const analyze = line.has("analyze");
  const profile = analyze ? new CallProfile() : undefined;
  if (profile) listeners.push(profile);
  // The first tick tells the monitor of the simulation before any rank runs.
  Atomics.compareExchange(monitor.signal, 0, 0, TICK);
  const scenario = { platform, placement, settings, notify, analyze, listeners, monitor };
  const run = await simulate(scenario, workload).finally(() => monitor.makeWay());
  return conclude(line, run, profile);
}

/** All of smpirun but its supervision. Gives the exit code. */
export function runSmpirun({ args, signal }: ThreadData): Promise<number> {
  return exitCodeOf(COMMAND, async () => {
    const early: string[] = [];
    const line = new CommandLine(args, (notice) => early.push(notice));
    const text = await information(line);
    if (text !== undefined) {
      print(text);
      return 0;
    }
    const monitor = new RunMonitor(signal, line.has("quiet"));
    const tell = notifier(COMMAND);
    const notify = (notice: string): void => {
      monitor.makeWay();
      if (!line.has("quiet") || notice.startsWith("warning:")) tell(notice);
    };
    early.forEach(notify);
    installInterruptHook(monitor);
    return runJob(line, monitor, notify);
  });
}
