import { EXIT_INTERRUPTED, EXIT_PROGRAM_FAILED } from "../support/errors.ts";
import { OutputFile } from "../support/output-file.ts";
import type { Run } from "./simulate.ts";
import type { Outcome, Simulation } from "./simulator/simulation.ts";

export const RESULT_VERSION = 1;

export function exitCodeOfOutcome(outcome: Outcome): number {
  if (outcome.kind === "finished") return 0;
  if (outcome.kind === "interrupted") return EXIT_INTERRUPTED;
  if (outcome.kind !== "exit" && outcome.kind !== "abort") return EXIT_PROGRAM_FAILED;
  // An exit status keeps only a byte, and a failure must not come out as 0.
  return outcome.code === 0 ? 0 : outcome.code & 0xff || EXIT_PROGRAM_FAILED;
}

/** When the last rank finished, or when the job was cut short. */
export function simulatedTimeOf({ finishedRanks, size, ledger, clock }: Simulation): number {
  return finishedRanks < size ? clock.now : ledger.finishTime.reduce((a, b) => Math.max(a, b), 0);
}

/** Streams the ranks, a line each. */
export function writeResultFile(file: string, head: object, ranks: Iterable<object>): void {
  const output = new OutputFile(file);
  const opening = JSON.stringify({ version: RESULT_VERSION, ...head }, undefined, 2).slice(0, -"\n}".length);
  output.write(`${opening},\n  "ranks": [`);
  let separator = "";
  for (const row of ranks) {
    output.write(`${separator}\n    ${JSON.stringify(row)}`);
    separator = ",";
  }
  output.write("\n  ]\n}\n");
  output.commit();
}

function* rankResults({ ledger, platform, ranks }: Simulation): Iterable<object> {
  for (const { rank, host, ended } of ranks) {
    yield {
      rank,
      host: platform.hostName(host),
      finishTime: ended ? ledger.finishTime[rank] : null,
      computeTime: ledger.computeTime[rank],
      communicationTime: ledger.communicationTime[rank],
      waitTime: ended ? ledger.waitTime(rank) : null,
    };
  }
}

/** With computation timing off, nothing in the result depends on the machine or the run. */
export function writeResult(file: string, { simulation, outcome, algorithms, hostSpeed, workload }: Run): void {
  const { ledger } = simulation;
  const head = {
    status: outcome.kind,
    simulatedTime: simulatedTimeOf(simulation),
    messages: ledger.messages,
    bytes: ledger.bytes,
    pointToPoint: { messages: ledger.pointToPointMessages, bytes: ledger.pointToPointBytes },
    algorithms,
    hostSpeed,
    ...workload.results?.(),
  };
  writeResultFile(file, head, rankResults(simulation));
}
