import { formatRanges, formatSeconds, plural } from "../../support/format.ts";
import type { CauseKind } from "../record/path.ts";
import type { Recording } from "../record/recorder.ts";
import { causesByKind, type Finding, type Group, groupBy } from "./causes.ts";
import { explainComputation } from "./computation.ts";
import { explainBandwidth, explainLatency, explainWindow, mainCall } from "./links.ts";
import { type Names, percent } from "./names.ts";

/** A lesser cause is worth a sentence from this share of the run. */
const NOTABLE = 0.1;
const MOST_STUCK_PLACES = 5;

/** What limits the run, most important first. There is always at least one finding. */
export function findings(recording: Recording, names: Names): Finding[] {
  const notable = causesByKind(recording).filter(({ seconds }, i) => i === 0 || seconds >= NOTABLE * recording.time);
  const all = [...unfinished(recording, names), ...notable.map((group) => explain(recording, names, group))];
  const nothing = "No rank computed, slept or waited for a message.";
  return all.length > 0 ? all : [{ claim: "The run took no simulated time.", evidence: [nothing] }];
}

function explain(recording: Recording, names: Names, { key, causes, seconds }: Group<CauseKind>): Finding {
  const share = `${percent(seconds, recording.time)} of the critical path`;
  const evidence = mainCall(names, causes);
  switch (key) {
    case "compute":
      return explainComputation(recording, names, causes);
    case "bandwidth":
      return explainBandwidth(recording, names, causes);
    case "latency":
      return explainLatency(recording, names, causes);
    case "window":
      return explainWindow(recording, names, causes);
    case "message": {
      const { messages } = recording.criticalPath;
      const chain = `The path has ${plural(messages, "message")} in a row, of ${formatSeconds(seconds / messages)} each on average.`;
      return { claim: `Messages on the network take ${share}.`, evidence: [chain, ...evidence] };
    }
    case "overhead":
      return { claim: `The overheads of MPI calls take ${share}.`, evidence };
    case "polling":
      return {
        claim: `Polling takes ${share}.`,
        evidence: [...evidence, "smpi/test and smpi/iprobe set a poll's cost."],
      };
    case "idle": {
      const sleepers = groupBy(causes, (cause) => cause.subject).map((group) => group.key);
      const who = `${sleepers.length === 1 ? "rank" : "ranks"} ${formatRanges(sleepers.sort((a, b) => a - b))}`;
      return { claim: `Sleeps and timers on ${who} take ${share}.`, evidence };
    }
  }
}

function unfinished({ ranks }: Recording, names: Names): Finding[] {
  const stuck = ranks.filter((record) => record.finishTime === undefined);
  if (stuck.length === 0) return [];
  const byPlace = new Map<string, number[]>();
  for (const { rank, pendingCall } of stuck) {
    const place = pendingCall ? `the ${names.call(pendingCall)} had not completed` : "still running or blocked";
    const alike = byPlace.get(place) ?? [];
    alike.push(rank);
    byPlace.set(place, alike);
  }
  const evidence = [...byPlace]
    .slice(0, MOST_STUCK_PLACES)
    .map(([place, alike]) => `${alike.length === 1 ? "Rank" : "Ranks"} ${formatRanges(alike)}: ${place}.`);
  evidence.push("smpirun's own message gives the reason. This page shows what had happened until then.");
  return [
    { claim: `The run did not finish: ${stuck.length} of ${plural(ranks.length, "rank")} did not end.`, evidence },
  ];
}
