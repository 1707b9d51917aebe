import type { Operation } from "../../mpi/operation.ts";
import type { Rank } from "../simulator/rank.ts";
import type { Simulation } from "../simulator/simulation.ts";
import { ProbeWait } from "../simulator/special-waits.ts";
import { operationsOf, type Wait } from "../simulator/wait.ts";
import { type Activity, describeEnvelope, tabulateActivities, waitingFor } from "./activity.ts";

export function pendingOperations(wait: Wait): Operation[] {
  return operationsOf(wait.awaited).filter(({ state }) => state === "pending");
}

function describeWait(wait: Wait): Pick<Activity, "peers" | "text"> {
  if (!(wait instanceof ProbeWait)) return waitingFor(wait.call.name, pendingOperations(wait));
  const { call, source, tag, context } = wait;
  return { peers: [source], text: ([peer]) => `${call.name}(${describeEnvelope("from", peer, tag, context)})` };
}

function describeOtherState(rank: Rank): string {
  const { scheduler } = rank.simulation;
  if (rank.rank >= scheduler.started) return "has not started";
  if (rank === scheduler.current || rank.lane?.computing) return "runs its own code";
  if (rank.timers > 0) return "waits for a timer";
  return rank.lane?.busy ? "is in the library" : "awaits a promise that nothing settles";
}

function activitiesOf(rank: Rank): Activity[] {
  const { job } = rank.simulation;
  const who = { rank: rank.rank, host: rank.hostName() };
  const waits = rank.waits();
  if (waits.length > 0) {
    return waits.map((wait) => ({ ...who, ...describeWait(wait), place: job.describeSite(wait.call.site) }));
  }
  const place = rank.call.name === "" ? "" : `after ${rank.call.name} at ${job.describeSite(rank.call.site)}`;
  return [{ ...who, peers: [], text: () => describeOtherState(rank), place }];
}

/** A table of what the ranks that have not ended are doing. */
export function describeRanks({ ranks, size }: Simulation): string {
  return tabulateActivities(ranks.filter((rank) => !rank.ended).flatMap(activitiesOf), size);
}
