import { InputError, type Notify } from "../../support/errors.ts";
import { checkSweepOutputs } from "../outputs.ts";
import type { Request } from "../request.ts";
import { keyOf, type Scenario } from "../scenario.ts";
import { readRows } from "../table/read.ts";
import { OK, type Row } from "../table/row.ts";
import { product } from "./axes.ts";
import { Inputs } from "./inputs.ts";
import { validate } from "./validate.ts";

/** A request that has been checked. */
export interface Plan extends Request {
  readonly scenarios: readonly Scenario[];
  readonly inputs: Inputs;
  /** Whether any run times the program's own code. */
  readonly timed: boolean;
}

export async function makePlan(request: Request, notify: Notify): Promise<Plan> {
  const scenarios = product(request.axes, request.rankCounts, request.repeats);
  checkSweepOutputs(request);
  const settings = await validate(request, notify);
  const inputs = await Inputs.read(request, settings[0]);
  return { ...request, scenarios, inputs, timed: settings.some((each) => each["smpi/simulate-computation"]) };
}

/** The rows in the CSV that the sweep keeps, among them any that it does not ask for. */
export function earlierRows({ csv, restart, inputs }: Plan): Row[] {
  const rows = restart ? [] : readRows(csv);
  for (const row of rows) {
    const changed = inputs.changedSince(row, row.inputs);
    if (changed === undefined) continue;
    throw new InputError(`these results of ${row.program} were not made with ${changed} as it is now`, {
      file: csv,
      fix: "Name another file with --output, or drop them with --restart.",
    });
  }
  return rows;
}

export function pendingScenarios({ scenarios, retryFailed }: Plan, earlier: readonly Row[]): Scenario[] {
  const settled = new Set(earlier.filter(({ status }) => status === OK || !retryFailed).map(keyOf));
  return scenarios.filter((scenario) => !settled.has(keyOf(scenario)));
}
