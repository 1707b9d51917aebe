import os from "node:os";
import { measuredHostSpeed } from "../runtime/host-speed.ts";
import { EXIT_INTERRUPTED, EXIT_PROGRAM_FAILED, type Notify } from "../support/errors.ts";
import { formatCount, plural } from "../support/format.ts";
import { notifier, print, say } from "../support/terminal.ts";
import { makeRuns } from "./campaign.ts";
import { parseRequest } from "./flags.ts";
import { makeLogFolder, writeChart } from "./outputs.ts";
import { earlierRows, makePlan, type Plan, pendingScenarios } from "./plan/plan.ts";
import { smpirunWords } from "./plan/smpirun-words.ts";
import { joinWords } from "./plan/words.ts";
import { stopOnSignals } from "./run/stopper.ts";
import type { Pool } from "./run/task.ts";
import { Lock } from "./table/lock.ts";
import { OK, type Row } from "./table/row.ts";
import { Table } from "./table/table.ts";

export const COMMAND = "smpi sweep";
/** A shell adds a signal's number to this. */
const EXIT_SIGNALLED = 128;
const DISTURBANCE =
  "runs that share a machine disturb each other's timed computation. For steadier times make one at a time " +
  "on each (--jobs 1); for exact ones use --cfg=smpi/simulate-computation:no";

function describeWork({ scenarios, csv }: Plan, pending: number): string {
  const done = scenarios.length - pending;
  return `${plural(pending, "run")} to make${done > 0 ? `, ${formatCount(done)} already in ${csv}` : ""}`;
}

function listRuns(plan: Plan, notify: Notify): number {
  const pending = pendingScenarios(plan, earlierRows(plan));
  for (const { ranks, choices } of pending) print(`smpirun ${joinWords(smpirunWords(plan.program, ranks, choices))}`);
  notify(describeWork(plan, pending.length));
  return 0;
}

function conclude({ scenarios, csv, svg }: Plan, rows: readonly Row[], stop: AbortSignal, notify: Notify): number {
  const runs = plural(scenarios.length, "run");
  const failed = rows.filter(({ status }) => status !== OK).length;
  if (stop.aborted) {
    say(`${COMMAND}: stopped with ${formatCount(rows.length)} of ${runs} in ${csv}. Run it again to resume.`);
    const signal = os.constants.signals[stop.reason as NodeJS.Signals];
    return signal === undefined ? EXIT_INTERRUPTED : EXIT_SIGNALLED + signal;
  }
  notify(`${runs} in ${csv}, drawn in ${svg}`);
  if (failed === 0) return 0;
  say(`${COMMAND}: ${formatCount(failed)} of ${runs} failed. ${csv} says why; --retry-failed makes them again.`);
  return EXIT_PROGRAM_FAILED;
}

async function carryOut(plan: Plan, pool: Pool, lock: Lock, notify: Notify): Promise<number> {
  const earlier = earlierRows(plan);
  const pending = pendingScenarios(plan, earlier);
  const table = new Table(plan.csv, lock, earlier, plan.scenarios);
  if (plan.logs !== undefined) makeLogFolder(plan.logs);
  // Measured and cached now, while no run disturbs it.
  if (plan.timed) measuredHostSpeed();
  const stopper = stopOnSignals();
  table.rewrite();
  const runners = (await pool.open(plan.jobs, stopper.signal)).slice(0, pending.length);
  const together = runners.length > 1;
  notify(describeWork(plan, pending.length) + (together ? `; ${formatCount(runners.length)} at a time` : ""));
  if (plan.timed && together) notify(DISTURBANCE);
  await makeRuns({ plan, pending, runners, table, stopper, notify });
  table.rewrite();
  const rows = table.rowsOf(plan.scenarios);
  if (rows.length > 0) writeChart(plan.svg, rows);
  return conclude(plan, rows, stopper.signal, notify);
}

/** All of a sweep but the choice of where its runs are made. Gives the exit code. */
export async function sweep(args: readonly string[], pool: Pool): Promise<number> {
  const tell = notifier(COMMAND);
  const request = parseRequest(args, tell);
  const notify = (notice: string): void => {
    if (!request.quiet || notice.startsWith("warning:")) tell(notice);
  };
  const plan = await makePlan(request, notify);
  if (plan.dryRun) return listRuns(plan, notify);
  const lock = await Lock.take(plan.csv);
  try {
    return await carryOut(plan, pool, lock, notify);
  } finally {
    lock.release();
  }
}
