import type { Settings } from "../../config/table.ts";
import { significant } from "../../support/format.ts";
import type { Rank } from "../simulator/rank.ts";
import type { Outcome, Simulation } from "../simulator/simulation.ts";
import { describeDeadlock } from "./deadlock.ts";
import { describeRanks } from "./ranks.ts";

function describeRank(rank: Rank | undefined): string {
  return rank ? `rank ${rank.rank} on ${rank.hostName()}` : "a rank";
}

export function describeInterruption(simulation: Simulation): string {
  return `interrupted at ${significant(simulation.clock.now)} s of simulated time\n${describeRanks(simulation)}`;
}

/** Why a job did not finish, for the user. */
export function describeFailure(simulation: Simulation, outcome: Outcome, settings: Settings): string {
  const at = `at ${significant(simulation.clock.now)} s`;
  switch (outcome.kind) {
    case "deadlock":
      return describeDeadlock(simulation, settings);
    case "livelock":
      return [
        `deadlock ${at}: ranks keep polling, and no message is under way`,
        describeRanks(simulation),
        "Each failed poll costs more than the last. If the program does end, use --cfg=smpi/grow-injected-times:no.",
      ].join("\n");
    case "exit":
      return `${describeRank(outcome.rank)} exited with code ${outcome.code} ${at}`;
    case "abort":
      return `${describeRank(outcome.rank)} called abort(${outcome.code}) ${at}`;
    case "exception":
      return `${describeRank(outcome.rank)} failed ${at}: ${simulation.scheduler.describeError(outcome.error)}`;
    default:
      return describeInterruption(simulation);
  }
}
