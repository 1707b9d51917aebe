import path from "node:path";
import { InputError, type Notify } from "../support/errors.ts";
import { writeLog } from "./outputs.ts";
import type { Plan } from "./plan/plan.ts";
import { smpirunWords } from "./plan/smpirun-words.ts";
import { Progress } from "./progress.ts";
import type { Ended, Runner } from "./run/task.ts";
import type { Scenario } from "./scenario.ts";
import type { Table } from "./table/table.ts";

export interface Campaign {
  readonly plan: Plan;
  readonly pending: readonly Scenario[];
  readonly runners: readonly Runner[];
  readonly table: Table;
  readonly stopper: AbortController;
  readonly notify: Notify;
}

/** Hands each runner the next run whenever it is free. A fault stops all runs, and is thrown once they have ended. */
export async function makeRuns({ plan, pending, runners, table, stopper, notify }: Campaign): Promise<void> {
  const { program, inputs, timeout, logs } = plan;
  const progress = new Progress(plan.scenarios, pending.length, plan.quiet);
  const queue = pending.values();
  const faults: unknown[] = [];

  const record = (scenario: Scenario, { result, warnings, output }: Ended, wallSeconds: number): void => {
    const row = { ...scenario, ...result, program: path.basename(program), inputs: inputs.stampsOf(scenario) };
    if (logs !== undefined) writeLog(logs, scenario, output);
    table.add(row);
    progress.erase();
    for (const warning of warnings) notify(warning);
    progress.report(row, wallSeconds);
  };

  const work = async (runner: Runner): Promise<void> => {
    for (const scenario of queue) {
      if (stopper.signal.aborted) return;
      const began = performance.now();
      const words = smpirunWords(program, scenario.ranks, scenario.choices);
      const outcome = await runner({ words, timeout, keepOutput: logs !== undefined, files: inputs.files });
      if (outcome.kind === "fault") throw new InputError(outcome.message);
      if (outcome.kind === "stopped") stopper.abort();
      // A row must not be appended to one that a full disk has cut short.
      else if (faults.length === 0) record(scenario, outcome, (performance.now() - began) / 1000);
    }
  };

  const stopAll = (fault: unknown): void => {
    faults.push(fault);
    stopper.abort();
  };
  await Promise.all(runners.map((runner) => work(runner).catch(stopAll)));
  progress.close();
  if (faults.length > 0) throw faults[0];
}
